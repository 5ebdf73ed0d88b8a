// Making elements. Text only ever enters the page as text nodes and attribute values, never as markup.

const data = JSON.parse(document.getElementById("data").textContent);
const run = data.run;

// An attribute named on... is a listener. Null and false attributes and children are skipped.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child);
  }
  return node;
}

const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, null, children);
}

const sentences = (...parts) => parts.flat().filter(Boolean).join(" ");
const lead = (...parts) => el("p", { class: "lead" }, sentences(...parts));
const note = (...parts) => sentences(...parts) !== "" && el("p", { class: "note" }, sentences(...parts));
const empty = (text) => el("p", { class: "empty" }, text);
const field = (label, control) => el("label", { class: "field" }, el("span", null, label), control);

function checkbox(id, label, onchange) {
  const box = el("input", { id, type: "checkbox", onchange: () => onchange(box.checked) });
  return el("label", { class: "check" }, box, label);
}

// Its values are the positions of the labels.
const options = (labels) => labels.map((label, value) => el("option", { value }, label));
