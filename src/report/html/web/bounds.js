// How the bounds and the policy's own figures came together.

const boundMark = { color: colors.blue };
const policyMark = { color: colors.red, kind: "dot" };
const printedMark = { color: colors.grey, kind: "dash", label: "Bound as printed then" };
const intervalMark = {
  color: colors.red,
  kind: "area",
  opacity: 0.16,
  label: "95% interval of the final policy",
};

// The first iterations can be so far out that they flatten the rest. This range leaves them off the scale.
function closeRange(points, always) {
  const whole = extent([...points.flatMap(({ bound, policy }) => [bound, policy]), ...always]);
  const later = points.filter(({ iteration }) => iteration > 0.15 * points.at(-1).iteration);
  const close = extent([...later.flatMap(({ bound, policy }) => [bound, policy]), ...always]);
  if (!close || points.length < 10) return { whole };
  const width = Math.max(close[1] - close[0], 0.02 * Math.max(-close[0], close[1]));
  if (width === 0 || whole[1] - whole[0] < 5 * width) return { whole };
  return {
    whole,
    close: [Math.max(whole[0], close[0] - width / 2), Math.min(whole[1], close[1] + width / 2)],
  };
}

// `printedColumn` holds the bound as the progress lines gave it, where that may be another.
function progressChart(given, inFull) {
  const { column, printedColumn, floor, final, halfWidth, boundLabel, policyLabel, notes, ...spec } = given;
  const points = data.bounds.rows.map((row) => ({
    iteration: row[0],
    bound: row[column],
    policy: row[column + 1],
    printed: row[printedColumn ?? column],
  }));
  const isRestated = ({ bound, printed }) => printed !== null && Math.abs(printed - bound) > 1e-6 * Math.abs(bound);
  const restated = points.some(isRestated);
  const last = points.at(-1);
  const reevaluated = last.policy !== null && Math.abs((final ?? last.policy) - last.policy) > 1e-6 * Math.abs(final);
  last.policy = final ?? last.policy;
  const interval = halfWidth > 0 ? [final - halfWidth, final + halfWidth] : [];
  const { whole, close } = closeRange(points, [...interval, floor]);
  const bounds = points.map(({ iteration, bound }) => [iteration, bound]);
  const policy = points
    .filter((point) => point.policy !== null)
    .map((point) => [point.iteration, point.policy]);
  const dense = policy.length > 30;
  const policyLook = { ...policyMark, kind: dense ? "dash" : "dot", label: policyLabel };
  const air = Math.max(0.3, 0.01 * last.iteration);
  const x = [points[0].iteration - air, last.iteration + air];
  const figureNode = chart({
    ...spec,
    x,
    y: roomy((!inFull && close) || whole),
    xLabel: "Iteration",
    whole: true,
    legend: [
      { ...boundMark, label: boundLabel },
      restated && printedMark,
      policy.length > 0 && policyLook,
      interval.length > 0 && intervalMark,
    ],
    draw: (pen) => [
      interval.length > 0 && [
        pen.boxes(intervalMark, [[...x, ...interval]]),
        pen.line(
          { color: colors.red },
          interval.map((y) => [last.iteration, y]),
        ),
      ],
      restated &&
        pen.line(
          printedMark,
          points.map(({ iteration, printed }) => [iteration, printed]),
        ),
      pen.line(boundMark, bounds),
      points.length <= 3 && pen.dots(boundMark, bounds),
      pen.line({ color: colors.red, kind: dense ? "dash" : "thin" }, policy),
      pen.dots(policyMark, dense ? policy.slice(-1) : policy),
    ],
    stops: points.map((point) => point.iteration),
    read: (k) => [
      `Iteration ${figure(points[k].iteration)}`,
      [boundLabel, points[k].bound === null ? "none yet" : exactFigure(points[k].bound)],
      isRestated(points[k]) && [printedMark.label, exactFigure(points[k].printed)],
      points[k].policy !== null && [policyLabel, exactFigure(points[k].policy)],
      points[k] === last && interval.length > 0 && ["95% interval", `± ${exactFigure(halfWidth)}`],
    ],
    table: () => [
      ["iteration", "bound", "bound_as_printed", "policy"],
      ...points.map(({ iteration, bound, printed, policy }) => [iteration, bound, printed, policy]),
    ],
    notes: [
      ...notes,
      restated &&
        "The progress lines printed each bound for the violation known then, so they differ from this curve.",
      reevaluated && "The last dot is the final evaluation, which replaces that of the last progress line.",
      close && !inFull && "The first iterations run off the scale.",
    ],
  });
  return { figureNode, clipped: Boolean(close) };
}

function costProgress(final) {
  const penalized = run.method === "penalty";
  const side = run.maximize ? "Upper" : "Lower";
  return {
    id: "cost-bounds",
    column: 1,
    printedColumn: 5,
    final: final?.cost,
    halfWidth: final?.costHalfWidth,
    title: withUnit(capital(objective) + (penalized ? ", with penalties" : ""), run.money),
    subtitle: !run.proven
      ? "The bound is not proven: this method may not reach the optimum"
      : `The ${run.risk ? "risk-adjusted " : ""}optimum is at ${run.maximize ? "most" : "least"} the bound`,
    boundLabel: run.proven ? `${side} bound` : "Bound, not proven",
    policyLabel: final && !final.exact ? "Policy, sample mean" : "Policy",
    notes: [
      final?.apart && "A plain mean cannot be compared with a risk-adjusted bound.",
      run.hard &&
        run.method === "pf" &&
        data.bounds.rows.some((row) => row[3] > 0 || row[4] > 0) &&
        "The bound is for the final violation, so a policy that violates more can " +
          `${run.maximize ? "earn more" : "cost less"}.`,
      run.hard &&
        !penalized &&
        !run.settled &&
        "The bound holds only at the violation found so far, which has not settled.",
    ],
  };
}

function violationProgress(final) {
  const level = !run.random ? "" : run.measure === "worst" ? " in the worst scenario" : " on average";
  const sampled = final && !final.exact;
  return {
    id: "violation-bounds",
    column: 3,
    floor: 0,
    final: final?.violation,
    halfWidth: final?.violationHalfWidth,
    title: `Weighted violation${level}${run.tiers.length > 1 ? `, ${run.tiers[0]}` : ""}`,
    subtitle: "No policy violates less than the bound",
    boundLabel: "Lower bound",
    policyLabel: !sampled
      ? "Policy"
      : run.measure === "worst"
        ? "Policy, worst found"
        : "Policy, sample mean",
    notes: [],
  };
}

function boundsSection() {
  const section = { id: "bounds", label: "Bounds", title: "Bounds by iteration" };
  if (!data.bounds) {
    if (run.simulated) return false;
    return {
      ...section,
      body: empty(
        run.method === "extensive"
          ? "The extensive form has no iterations."
          : "The run ended before its first iteration.",
      ),
    };
  }
  const { final, thinned } = data.bounds;
  const specs = [
    costProgress(final),
    run.hard && run.method !== "penalty" && violationProgress(final),
  ].filter(Boolean);
  const pair = el("div", { class: "pair" });
  const show = (inFull) => {
    const charts = specs.map((spec) => progressChart(spec, inFull));
    refill(
      pair,
      charts.map((one) => one.figureNode),
    );
    paintAll();
    return charts.some((one) => one.clipped);
  };
  const clipped = show(false);
  return {
    ...section,
    body: [
      pair,
      clipped &&
        el(
          "div",
          { class: "controls" },
          checkbox("bounds-in-full", "Fit every iteration on the scale", show),
        ),
      thinned &&
        note(
          `${figure(data.bounds.rows.length)} of the ${counted(run.iterations, "iteration")} are ` +
            "drawn. summary.json has them all.",
        ),
    ],
  };
}
