// Puts what was typed, and not saved, back into line mode.
//
// A page that is loaded again may have other rows than the one that was typed in: an emptied row is gone, or
// somebody else has saved. A field's name then means another line, so the rows come back as they were too.

const hidden = (name, value) => Object.assign(document.createElement("input"), { type: "hidden", name, value });

export function restoreLines(form, data, names) {
  const rowsDiffer = String(data.getAll("row")) !== String(new FormData(form).getAll("row"));
  if (rowsDiffer) rebuild(form, data);
  for (const field of form.querySelectorAll(".line textarea, .line [type=checkbox]")) {
    if (!rowsDiffer && !names.includes(field.name)) continue;
    if (field.matches("textarea")) field.value = data.get(field.name) ?? "";
    else field.checked = data.has(field.name);
    field.dispatchEvent(new Event("restored", { bubbles: true }));
  }
}

function rebuild(form, data) {
  const layout = ["region", "place", "others", "loose", "half", "edition"];
  const sameLines = data.get("edition") === form.elements.edition.value;
  const rows = data.getAll("row").map((row, index) => {
    const name = row.split(" ")[1];
    const line = (sameLines && form.elements[name]?.closest(".line")) || plainLine(name, index + 1);
    line.querySelector("[name=row]").value = row;
    return line;
  });
  form.querySelector(".lines").replaceChildren(...rows);
  form.querySelector("#lines-layout").replaceChildren(...layout.flatMap((name) => data.getAll(name).map((value) => hidden(name, value))));
}

function plainLine(name, number) {
  const line = Object.assign(document.createElement("li"), { className: "line", hidden: !name });
  line.dataset.doubts = "[]";
  line.append(hidden("row", ""));
  if (!name) return line;
  line.append(document.getElementById("plain-line").content.cloneNode(true));
  const field = line.querySelector("textarea");
  field.name = name;
  field.ariaLabel += number;
  return line;
}
