// Four corners on a picture (document/scans/crop.html). The form's number fields hold them, in per cent.

const STEP = 0.25;
const LARGE_STEP = 2;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const form = document.getElementById("crop");
const picture = form.querySelector(".bench-picture");
const handles = [...form.querySelectorAll(".corner")];
const fieldsOf = (corner) => [form.elements[`x${corner}`], form.elements[`y${corner}`]];
const placeOf = (corner) => fieldsOf(corner).map((field) => Number(field.value));
const clamped = (value, beyond) => Math.min(Math.max(value, -beyond), 100 + beyond);

// Where the sheet runs out of the picture, the picture shrinks to leave room for its corners.
const reach = Math.max(...handles.flatMap((_, corner) => placeOf(corner)).map((value) => Math.abs(value - 50) - 50), 0);
const beyond = Math.min(reach, form.dataset.overhang);
picture.style.setProperty("--beyond", beyond / 100);

function draw() {
  const places = handles.map((_, corner) => placeOf(corner).map((value) => clamped(value, beyond)));
  handles.forEach((handle, corner) => Object.assign(handle.style, { left: `${places[corner][0]}%`, top: `${places[corner][1]}%` }));
  form.querySelector("polygon").setAttribute("points", places.join(" "));
  form.querySelector(".cut-away").setAttribute("d", `M0,0 H100 V100 H0 Z M${places.join(" ")} Z`);
}

function move(corner, place) {
  fieldsOf(corner).forEach((field, axis) => (field.value = Number(clamped(place[axis], beyond).toFixed(3))));
  draw();
}

function pointedAt({ clientX, clientY }) {
  const { left, top, width, height } = picture.getBoundingClientRect();
  return [(100 * (clientX - left)) / width, (100 * (clientY - top)) / height];
}

handles.forEach((handle, corner) => {
  // Where the circle was taken hold of, so that it does not jump under the finger.
  let grip = [0, 0];
  handle.addEventListener("pointerdown", (event) => {
    grip = pointedAt(event).map((value, axis) => value - placeOf(corner)[axis]);
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) move(corner, pointedAt(event).map((value, axis) => value - grip[axis]));
  });
  handle.addEventListener("keydown", (event) => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    const step = event.shiftKey ? LARGE_STEP : STEP;
    move(corner, placeOf(corner).map((value, axis) => value + step * direction[axis]));
  });
});

picture.addEventListener("click", (event) => {
  if (event.target.closest(".corner")) return;
  const [x, y] = pointedAt(event);
  const distances = handles.map((_, corner) => Math.hypot(placeOf(corner)[0] - x, placeOf(corner)[1] - y));
  const nearest = distances.indexOf(Math.min(...distances));
  move(nearest, [x, y]);
  handles[nearest].focus({ preventScroll: true });
});

form.addEventListener("input", draw);
draw();
