// Charts as SVG, drawn at the width that they have, and read by pointer or arrow keys.

const colors = {
  blue: "#0072b2",
  orange: "#e69f00",
  red: "#d55e00",
  green: "#009e73",
  ink: "#1b2430",
  grey: "#98a2af",
  sky: "#56b4e9",
  pink: "#cc79a7",
  yellow: "#f0e442",
};

const painters = new WeakMap();

// Draws every chart whose width has changed, or that is new.
function paintAll() {
  for (const node of document.querySelectorAll(".canvas")) painters.get(node)();
}

// `paint(width, tip)` gives the SVG. `tip(x, heading, rows)` shows a readout beside x, and `tip()` hides it.
function canvas(paint) {
  const node = el("div", { class: "canvas" });
  const box = el("div", { class: "tip", role: "status", hidden: true });
  let painted = 0;
  const tip = (x, heading, rows, y = 0) => {
    box.hidden = x === undefined;
    if (box.hidden) return;
    refill(
      box,
      el("b", null, heading),
      rows.map((row) =>
        el(
          "div",
          null,
          row.map((text) => el("span", null, text)),
        ),
      ),
    );
    const left = x < painted / 2 ? x + 14 : x - 14 - box.offsetWidth;
    box.style.left = `${clamp(left, 0, painted - box.offsetWidth)}px`;
    box.style.top = `${y}px`;
  };
  painters.set(node, () => {
    if (node.clientWidth === painted || node.clientWidth === 0) return;
    painted = node.clientWidth;
    refill(node, paint(painted, tip), box);
  });
  return node;
}

// A mark is {color, kind}, where kind is line, bold, thin, dash, dot, area or hatch.
function markOf({ color, kind = "line", opacity }, path) {
  if (kind === "area") return svg("path", { d: path, fill: color, "fill-opacity": opacity });
  if (kind === "hatch") return svg("path", { d: path, fill: "url(#hatch)", class: "forbidden" });
  const width = { line: 2.25, bold: 3, dash: 1.5, thin: 1, dot: 7 }[kind];
  return svg("path", {
    d: path,
    class: `line ${kind}`,
    stroke: color,
    "stroke-width": width,
    "stroke-opacity": opacity,
    "stroke-dasharray": kind === "dash" && "5 4",
  });
}

function legendOf(marks) {
  const shapes = { area: "M0 0H18V12H0Z", hatch: "M0 0H18V12H0Z", dot: "M9 6h0" };
  return el(
    "div",
    { class: "legend" },
    marks
      .filter(Boolean)
      .map((mark) =>
        el(
          "span",
          null,
          svg(
            "svg",
            { width: 18, height: 12, "aria-hidden": "true" },
            markOf(mark, shapes[mark.kind] ?? "M1 6H17"),
          ),
          mark.label,
        ),
      ),
  );
}

const hatching = (id, ground, stripe) =>
  svg(
    "svg",
    { width: 0, height: 0, style: "position:absolute", "aria-hidden": "true" },
    svg(
      "pattern",
      { id, width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
      svg("rect", { width: 7, height: 7, fill: ground }),
      svg("rect", { width: 1.5, height: 7, fill: stripe }),
    ),
  );

// `table` is as for downloadButton().
const caption = (title, subtitle, table) =>
  el(
    "figcaption",
    null,
    downloadButton(title, table),
    el("b", null, title),
    subtitle && el("span", null, subtitle),
  );

// Turns data into paths. A point is [x, y], and one without a finite y breaks a line.
function penOf(toX, toY, [bottom, top]) {
  const at = ([x, y]) => `${toX(x).toFixed(1)} ${clamp(toY(y), -1e6, 1e6).toFixed(1)}`;
  const known = (point) => Number.isFinite(point?.[1]);
  const path = (points) =>
    points
      .map((point, k) => (!known(point) ? "" : `${known(points[k - 1]) ? "L" : "M"}${at(point)}`))
      .join("");
  const box = (x0, x1, y0, y1) =>
    `${path([
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ])}Z`;
  return {
    line: (mark, points) => markOf(mark, path(points)),
    lines: (mark, lines) => markOf(mark, lines.map(path).join("")),
    dots: (mark, points) =>
      markOf(
        { ...mark, kind: "dot" },
        points
          .filter(known)
          .map((p) => `M${at(p)}h0`)
          .join(""),
      ),
    band: (mark, lower, upper) => markOf(mark, `${path([...lower, ...[...upper].reverse()])}Z`),
    boxes: (mark, boxes) => markOf(mark, boxes.map((corners) => box(...corners)).join("")),
    strip: (mark, x0, x1) => markOf(mark, box(x0, x1, bottom, top)),
    vertical: (mark, x) =>
      markOf(
        mark,
        path([
          [x, bottom],
          [x, top],
        ]),
      ),
  };
}

// Moves a cursor over the `stops`, and shows what `read` says of each.
function makeReadable(picture, cursor, { stops, read }, toX, tip) {
  let at = -1;
  const show = (stop) => {
    at = stop;
    cursor.setAttribute("visibility", at < 0 ? "hidden" : "visible");
    if (at < 0) return tip();
    cursor.setAttribute("transform", `translate(${toX(stops[at])})`);
    const [heading, ...rows] = read(at).filter(Boolean);
    return tip(toX(stops[at]), heading, rows);
  };
  const point = (event) => {
    const x = event.clientX - picture.getBoundingClientRect().left;
    const distance = (k) => Math.abs(toX(stops[k]) - x);
    show(stops.reduce((best, _, k) => (distance(k) < distance(best) ? k : best), 0));
  };
  const press = (event) => {
    const next = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      PageUp: at - 10,
      PageDown: at + 10,
      Home: 0,
      End: Infinity,
    };
    if (event.key === "Escape") show(-1);
    if (!(event.key in next)) return;
    event.preventDefault();
    show(clamp(next[event.key], 0, stops.length - 1));
  };
  const leave = (event) => event.pointerType !== "touch" && show(-1);
  fill(
    picture,
    {
      tabindex: 0,
      onpointermove: point,
      onpointerdown: point,
      onkeydown: press,
      onpointerleave: leave,
      onblur: leave,
    },
    [],
  );
}

let clips = 0;

// spec: {title, subtitle, legend, x, y (ranges), xLabel, whole (x counts), byStage (x is the stage), height,
// draw(pen), stops, read(stop), table(), notes}
function chart(spec) {
  const paint = (width, tip) => {
    const height = Math.min(spec.height ?? 270, Math.max(200, 0.72 * width));
    const yTicks = ticksOf(spec.y, height / 60);
    const left = 12 + 7 * Math.max(3, ...yTicks.map((tick) => tick.label.length));
    const [right, top, bottom] = [width - 16, 10, height - 40];
    const toX = (x) => left + ((right - left) * (x - spec.x[0])) / (spec.x[1] - spec.x[0]);
    const toY = (y) => bottom - ((bottom - top) * (y - spec.y[0])) / (spec.y[1] - spec.y[0]);
    const xTicks = spec.byStage
      ? stageTicks(spec.x, right - left, 80)
      : ticksOf(spec.x, Math.max(3, (right - left) / 80), spec.whole);
    const clip = `clip${++clips}`;
    const cursor = svg("line", { class: "cursor", y1: top, y2: bottom, visibility: "hidden" });
    const picture = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${spec.title}. ${spec.subtitle}` },
      svg(
        "clipPath",
        { id: clip },
        svg("rect", {
          x: left - 4,
          y: top - 4,
          width: Math.max(0, right - left + 8),
          height: bottom - top + 8,
        }),
      ),
      yTicks.map(({ value, label }) => [
        svg("line", {
          class: value === 0 ? "axis" : "grid",
          x1: left,
          x2: right,
          y1: toY(value),
          y2: toY(value),
        }),
        svg("text", { x: left - 8, y: toY(value) + 4, "text-anchor": "end" }, label),
      ]),
      xTicks.map(({ value, label }) => [
        svg("line", { class: "axis", x1: toX(value), x2: toX(value), y1: bottom, y2: bottom + 5 }),
        svg(
          "text",
          {
            x: clamp(toX(value), 3.5 * label.length, width - 3.5 * label.length),
            y: bottom + 18,
            "text-anchor": "middle",
          },
          label,
        ),
      ]),
      svg("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }),
      svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, spec.xLabel),
      svg("g", { class: "marks", "clip-path": `url(#${clip})` }, spec.draw(penOf(toX, toY, spec.y))),
      cursor,
    );
    makeReadable(picture, cursor, spec, toX, tip);
    return picture;
  };
  return el(
    "figure",
    { id: spec.id },
    caption(spec.title, spec.subtitle, spec.table),
    spec.legend && legendOf(spec.legend),
    canvas(paint),
    note(spec.notes ?? []),
  );
}
