// Shows where a double page will be cut (document/scans/cut.html).

const form = document.getElementById("cut");
const picture = form.querySelector(".bench-picture");
const { at, direction } = form.elements;

function draw() {
  const line = direction.value === "beside" ? `${at.value},0 ${at.value},100` : `0,${at.value} 100,${at.value}`;
  picture.querySelector("polygon").setAttribute("points", line);
}

picture.addEventListener("click", ({ clientX, clientY }) => {
  const { left, top, width, height } = picture.getBoundingClientRect();
  at.value = 100 * (direction.value === "beside" ? (clientX - left) / width : (clientY - top) / height);
  draw();
});
form.addEventListener("input", draw);
draw();
