// Appended to a copy of a report. These act as a reader would, and see only what a reader would.

const find = (selector) => document.querySelector(selector);
const textOf = (selector) => find(selector)?.innerText ?? "absent";
const countOf = (selector) => document.querySelectorAll(selector).length;
const marksOf = (selector) => find(`${selector} .marks`).innerHTML;

// Types into a box or moves a slider; of a list, chooses the entry with that text.
function enter(selector, value) {
  const control = find(selector);
  control.value = control.options
    ? [...control.options].find((option) => option.text === value).value
    : value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type));
}

function press(selector, ...keys) {
  for (const key of keys) find(selector).dispatchEvent(new KeyboardEvent("keydown", { key }));
}

// The readout of a chart after these keys, with | between its cells.
function readout(chartSelector, ...keys) {
  press(`${chartSelector} .canvas > svg`, ...keys);
  return [...find(`${chartSelector} .tip`).querySelectorAll("b, span")]
    .map((cell) => cell.textContent)
    .join("|");
}

// The readouts of a slice at its left end, its middle and its right end.
const alongSlice = (chartSelector) => [
  readout(chartSelector, "Home"),
  readout(chartSelector, "Home", ...Array(12).fill("PageDown")),
  readout(chartSelector, "End"),
];

// The text of the file that a chart's button offers. The browser saves nothing.
function downloaded(chartSelector) {
  const [RealBlob, click] = [Blob, HTMLAnchorElement.prototype.click];
  let text = "";
  window.Blob = function (parts) {
    text = parts.join("");
    return new RealBlob(parts);
  };
  HTMLAnchorElement.prototype.click = () => {};
  find(`${chartSelector} .download`).click();
  [window.Blob, HTMLAnchorElement.prototype.click] = [RealBlob, click];
  return text;
}

// What would be a fault on any page.
function faults() {
  const drawn = find("main").cloneNode(true);
  drawn.querySelector("#source").remove();
  const links = [...document.querySelectorAll("a[href]")].map((link) => link.getAttribute("href"));
  return [
    /NaN|undefined|Infinity|\bnull\b|\bfalse\b|\[object/.exec(drawn.innerHTML)?.[0],
    links.find((href) => !href.startsWith("#") || !document.getElementById(href.slice(1))),
    countOf(".canvas") !== countOf(".canvas > svg") && "a blank chart",
    document.documentElement.scrollWidth > innerWidth && "too wide",
  ]
    .filter(Boolean)
    .join(", ");
}
