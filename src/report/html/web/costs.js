// What the cost is made of, in total and by stage.

const partColors = [
  colors.blue,
  colors.orange,
  colors.green,
  colors.pink,
  colors.sky,
  colors.red,
  colors.yellow,
  colors.grey,
];

function partsTable(parts) {
  const [low, high] = extent([0, ...parts.map((part) => part.total)]);
  const percent = (value) => (100 * value) / (high - low || 1);
  const sum = total(parts.map((part) => part.total));
  const shares = parts.length > 1 && sum !== 0 && (low === 0 || high === 0);
  const share = (part) =>
    part.total !== 0 && part.total / sum < 0.0005 ? "<0.1%" : `${((100 * part.total) / sum + 0).toFixed(1)}%`;
  return el(
    "figure",
    { id: "cost-parts" },
    caption(
      withUnit("In total", run.money),
      (run.random ? `Mean over ${run.scenarios}` : "Over all stages") +
        (run.discounted ? ", discounted to the start" : ""),
      () => [["part", "total"], ...parts.map((part) => [part.name, part.total])],
    ),
    el(
      "table",
      { class: "parts" },
      parts.map((part, k) =>
        el(
          "tr",
          null,
          el("th", { scope: "row" }, part.name),
          el(
            "td",
            { class: "bar" },
            el("div", {
              style:
                `margin-left:${percent(Math.min(part.total, 0) - low)}%;` +
                `width:${percent(Math.abs(part.total))}%;background:${partColors[k]}`,
            }),
          ),
          el("td", null, typeset(part.figure)),
          shares && el("td", { class: "share" }, share(part)),
        ),
      ),
    ),
    note(
      run.risk && "The parts are plain means, not the model's nested risk measure.",
      run.method === "penalty" && "Penalties are not included.",
    ),
  );
}

// Positive parts stack up from zero, and negative ones down.
function stackedChart(parts) {
  const stages = series(run.stages, (k) => k + 1);
  const [above, below] = [stages.map(() => 0), stages.map(() => 0)];
  const half = run.stages > 150 ? 0.5 : run.stages < 6 ? 0.25 : 0.4;
  const boxes = parts.map((part) =>
    part.stages.map((value, k) => {
      const stack = value < 0 ? below : above;
      stack[k] += value;
      return [k + 1 - half, k + 1 + half, stack[k] - value, stack[k]];
    }),
  );
  const marks = parts.map((part, k) => ({ kind: "area", color: partColors[k], label: part.name }));
  return chart({
    id: "cost-stages",
    title: withUnit("By stage", run.money),
    legend: marks,
    xLabel: "Stage",
    byStage: true,
    subtitle:
      capital(`${run.random ? "mean " : ""}${objective} of each stage`) +
      (run.discounted ? ", undiscounted" : ""),
    x: [0.5, run.stages + 0.5],
    y: roomy(extent([0, ...above, ...below])),
    stops: stages,
    draw: (pen) => marks.map((mark, k) => pen.boxes(mark, boxes[k])),
    read: (k) => [`Stage ${stageName(k + 1)}`, ...parts.map((part) => [part.name, figure(part.stages[k])])],
    table: () => [
      [...stageHeader, ...parts.map((part) => part.name)],
      ...stages.map((stage) => [...stageCells(stage), ...parts.map((part) => part.stages[stage - 1])]),
    ],
  });
}

function costsSection() {
  const parts = data.costs;
  if (!parts || parts.length === 0) return false;
  const byStage = parts[0].stages !== null;
  return {
    id: "costs",
    label: capital(objective),
    title: `${capital(objective)} by part`,
    body: [
      el("div", { class: "pair" }, partsTable(parts), byStage && run.stages > 1 && stackedChart(parts)),
      !byStage && note("There are too many stages to draw the parts of each. costs.csv has them."),
    ],
  };
}
