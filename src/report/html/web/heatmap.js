// Which constraints are violated in which stages.

// Ordered by lightness, so that they survive grey print and colour blindness.
const heatColors = ["#fbd9b0", "#f6ab5e", "#e4762a", "#b5480a", "#6b2504"];
const noHeat = "#eff2f5";
const firstRows = 20;
const cellHeight = 20;

const cellOf = ([stage, mean, largest, chance, probability, weighted, searched]) => ({
  stage,
  mean,
  largest,
  chance,
  probability,
  weighted,
  searched,
  searchOnly: largest === 0,
});

// The upper limits of the colours: round steps, which are powers of ten where the values are far apart.
function heatLimits(values) {
  const [low, high] = extent(values.filter((value) => value > 0)) ?? [1, 1];
  const top = Math.ceil(Math.log10(high) - 1e-9);
  if (high / low > 300) return series(5, (k) => 10 ** (top - 4 + k));
  const step = [0.02, 0.025, 0.04, 0.05, 0.1, 0.2]
    .map((share) => share * 10 ** top)
    .find((size) => 5.000001 * size >= high);
  return series(5, (k) => step * (k + 1));
}

function cellReadout(row, stage, weighted) {
  const cell = row.cells.find((one) => one.stage === stage);
  if (!cell) return [["Violation", "none"]];
  const searched = cell.searched ? [["Largest on a stress path", figure(cell.searched)]] : [];
  if (cell.searchOnly) return [["In the sample", "none"], ...searched];
  const amounts = run.random
    ? [
        ["Chance", cell.chance],
        ["Mean", figure(cell.mean)],
        ["Largest", figure(cell.largest)],
        ...searched,
      ]
    : [["Violation", figure(cell.mean)]];
  return weighted
    ? [...amounts, [run.random ? "Weighted mean" : "Weighted", figure(cell.weighted)]]
    : amounts;
}

// Where things go. On a narrow screen each name stands above its row, and the figures are left to the
// readout.
function heatLayout(rows, weighted, width) {
  const narrow = width < 560;
  const columns = [
    ["largest", "Largest"],
    ["total", run.random ? "Mean total" : "Total"],
    weighted && ["weighted", "Weighted"],
    run.random && ["chance", "Chance"],
  ]
    .filter(Boolean)
    .filter(() => !narrow);
  const longest = (key) => Math.max(...rows.map((row) => row[key].length));
  const columnWidth = Math.max(78, ...columns.map(([key]) => 14 + 7 * longest(key)));
  const letters = Math.floor(narrow ? width / 7.3 : clamp(longest("name"), 6, (0.3 * width) / 7.3));
  const left = narrow ? 0 : 12 + 7.3 * letters;
  const step = Math.min(64, Math.max(60, width - left - 8 - columnWidth * columns.length) / run.stages);
  return { narrow, columns, columnWidth, letters, left, step, rowHeight: cellHeight + (narrow ? 22 : 2) };
}

function heatPicture(rows, colorOf, weighted, width, tip) {
  const { narrow, columns, columnWidth, letters, left, step, rowHeight } = heatLayout(rows, weighted, width);
  const [right, top, bottom] = [left + step * run.stages, 24, 24 + rowHeight * rows.length];
  const toX = (stage) => left + step * (stage - 1);
  const toY = (r) => top + rowHeight * (r + 1) - cellHeight;
  const gap = step >= 5 ? 1 : 0;
  const cursor = svg("rect", {
    class: "cursor",
    width: Math.max(step, 2),
    height: cellHeight,
    "stroke-width": 2,
    visibility: "hidden",
  });
  const figures = (y, text, strong) =>
    columns.map((column, k) =>
      svg(
        "text",
        { x: right + columnWidth * (k + 1), y, "text-anchor": "end", class: strong && "strong" },
        text(column),
      ),
    );

  let at = null;
  const show = (cell) => {
    at = cell;
    cursor.setAttribute("visibility", at ? "visible" : "hidden");
    if (!at) return tip();
    const [r, stage] = at;
    fill(cursor, { x: toX(stage), y: toY(r) }, []);
    return tip(
      toX(stage + 0.5),
      `${withUnit(rows[r].name, rows[r].unit)}, stage ${stageName(stage)}`,
      cellReadout(rows[r], stage, weighted),
      toY(r) + cellHeight + 4,
    );
  };
  const point = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    const r = Math.floor((event.clientY - box.top - top) / rowHeight);
    const stage = 1 + Math.floor((event.clientX - box.left - left) / step);
    show(r >= 0 && r < rows.length && stage >= 1 && stage <= run.stages ? [r, stage] : null);
  };
  const press = (event) => {
    const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (event.key === "Escape") show(null);
    if (!move) return;
    event.preventDefault();
    show(
      at
        ? [clamp(at[0] + move[0], 0, rows.length - 1), clamp(at[1] + move[1], 1, run.stages)]
        : [0, rows[0].cells[0].stage],
    );
  };
  const leave = (event) => event.pointerType !== "touch" && show(null);
  return svg(
    "svg",
    {
      viewBox: `0 0 ${width} ${bottom + 4}`,
      role: "group",
      "aria-label": "Violations by constraint and stage",
      tabindex: 0,
      onpointermove: point,
      onpointerdown: point,
      onkeydown: press,
      onpointerleave: leave,
      onblur: leave,
    },
    !narrow && svg("text", { x: left - 12, y: 16, "text-anchor": "end" }, "Stage"),
    stageTicks([0.5, run.stages + 0.5], right - left, 45).map(({ value, label }) =>
      svg("text", { x: toX(value + 0.5), y: 16, "text-anchor": "middle" }, label),
    ),
    figures(16, ([, heading]) => heading),
    rows.map((row, r) => [
      svg(
        linkTo(row.place) ? "a" : "g",
        { href: linkTo(row.place), tabindex: -1 },
        svg("title", null, row.name),
        svg(
          "text",
          {
            class: "name",
            ...(narrow ? { y: toY(r) - 5 } : { x: left - 12, y: toY(r) + 14, "text-anchor": "end" }),
          },
          shortened(row.name, letters),
        ),
      ),
      svg("line", {
        x1: left,
        x2: right,
        y1: toY(r) + cellHeight / 2,
        y2: toY(r) + cellHeight / 2,
        stroke: noHeat,
        "stroke-width": cellHeight,
        "stroke-dasharray": gap > 0 && `${step - gap} ${gap}`,
      }),
      row.cells.map((cell) =>
        svg("rect", {
          x: toX(cell.stage),
          y: toY(r),
          width: Math.max(step - gap, 1),
          height: cellHeight,
          fill: cell.searchOnly ? "url(#search-hatch)" : colorOf(cell),
        }),
      ),
      figures(toY(r) + 14, ([key]) => row[key], true),
    ]),
    cursor,
  );
}

const heatTable = (rows) => [
  ["constraint", ...stageHeader, "mean", "largest", "probability", "weighted"],
  ...rows.flatMap(({ name, cells }) =>
    cells.map((cell) => [
      name,
      ...stageCells(cell.stage),
      cell.mean,
      cell.searched ?? cell.largest,
      cell.probability,
      cell.weighted,
    ]),
  ),
];

// `weighted` is false for ordinary constraints, which have no weights.
function heatMap(id, title, { rows: packed, violated }, weighted) {
  const rows = packed.map((row) => ({
    ...row,
    largest: sentences(row.largest, shortened(row.unit, 8)),
    cells: row.cells.map(cellOf),
  }));
  const mean = run.random ? "Mean " : "";
  const measures = [
    weighted && { key: "weighted", label: capital(`${mean}weighted violation`) },
    { key: "mean", label: capital(`${mean}violation, in each constraint's own units`) },
    run.random && { key: "probability", label: "Chance of a violation" },
  ].filter(Boolean);
  const inSample = rows.flatMap((row) => row.cells).filter((cell) => !cell.searchOnly);
  const anySearchOnly = rows.some((row) => row.cells.some((cell) => cell.searchOnly));
  let all = rows.length <= firstRows + 5;
  const figureNode = el("figure", { id });
  const choice = el(
    "select",
    { id: `${id}-measure`, onchange: show },
    options(measures.map((measure) => measure.label)),
  );

  function show() {
    const { key, label } = measures[choice.value];
    const shown = all ? rows : rows.slice(0, firstRows);
    const limits = inSample.length > 0 ? heatLimits(inSample.map((cell) => cell[key])) : [];
    const colorOf = (cell) => heatColors[limits.findIndex((limit) => cell[key] <= 1.000001 * limit)];
    const limitText = (limit) => (key === "probability" ? `${figure(100 * limit, 3)}%` : figure(limit, 3));
    refill(
      figureNode,
      caption(title, `${label}${run.random ? `, over ${run.scenarios}` : ""}`, () => heatTable(rows)),
      legendOf([
        { kind: "area", color: noHeat, label: "none" },
        ...limits.map((limit, k) => ({ kind: "area", color: heatColors[k], label: `≤ ${limitText(limit)}` })),
        anySearchOnly && { kind: "area", color: "url(#search-hatch)", label: "only on a stress path" },
      ]),
      shown.length > 0 && canvas((width, tip) => heatPicture(shown, colorOf, weighted, width, tip)),
      note(
        weighted &&
          rows.length > 1 &&
          `The largest weighted total comes first${run.tiers.length > 1 ? " within each priority" : ""}.`,
        "Amounts that are not weighted are in each constraint's own units.",
        run.random && "A row's chance is that of its likeliest stage.",
        anySearchOnly &&
          "The search for the worst path found what is hatched. It has no part in the means and chances.",
        shown.length < violated &&
          `These are the first ${shown.length} of ${figure(violated)}; violations.csv lists them all.`,
      ),
    );
    paintAll();
  }
  show();
  const showAll = (checked) => {
    all = checked;
    show();
  };
  return [
    anySearchOnly && hatching("search-hatch", heatColors[0], heatColors[3]),
    figureNode,
    el(
      "div",
      { class: "controls" },
      measures.length > 1 && inSample.length > 0 && el("label", { class: "check" }, "Colour by", choice),
      !all && checkbox(`${id}-all`, `Show ${rows.length} rows`, showAll),
    ),
  ];
}

function heatmapSection() {
  const { hard, broken } = data.heatmap ?? {};
  if (!hard || (!run.hard && broken.violated === 0)) return false;
  const none = run.random
    ? `No hard constraint is violated in any stage of the ${run.scenarios}.`
    : "No hard constraint is violated in any stage.";
  return {
    id: "violations",
    label: "Violations",
    title: "Violations by constraint and stage",
    body: [
      hard.violated > 0 ? heatMap("hard-map", "Hard constraints", hard, true) : run.hard && empty(none),
      broken.violated > 0 &&
        heatMap("broken-map", "Constraints that no decision could satisfy", broken, false),
    ],
  };
}
