// What the policy knows of the future, along one state, as its cuts arrived.

const mostCutsDrawn = 150;

const sliceMarks = {
  bound: { color: colors.blue, kind: "bold", label: "Best of the cuts" },
  cut: { color: colors.grey, kind: "thin", opacity: 0.75, label: "Cuts" },
  fresh: { color: colors.orange, label: "Newest cuts" },
  final: { color: colors.ink, kind: "dash", label: "After the last iteration" },
  forbidden: { kind: "hatch", label: "Later constraints cannot be met" },
  visited: { color: colors.green, kind: "area", opacity: 0.08, label: "Where the policy goes" },
  held: { color: colors.green, kind: "dash" },
};

// What lies under every chart of a slice: where the state may not go, and where the policy takes it.
function groundOf({ future, state, slice, iteration }) {
  const [, held, low, high, leastSeen, greatestSeen] = future.states[state];
  const isWide = ([from, to]) => to - from > 1e-6 * (high - low);
  const outside = ([least, greatest]) =>
    least > greatest
      ? [[low, high]]
      : [
          [low, least],
          [greatest, high],
        ].filter(isWide);
  const allowed = slice.allowedAt(iteration);
  const forbidden = outside(allowed);
  const evaluated = leastSeen !== null;
  const spread = evaluated && isWide([leastSeen, greatestSeen]);
  const heldMark = {
    ...sliceMarks.held,
    label: future.first ? "Initial state" : spread ? "Its mean" : sliceMarks.visited.label,
  };
  return {
    legend: [
      spread && sliceMarks.visited,
      evaluated && heldMark,
      outside(slice.allowedAt(Infinity)).length > 0 && sliceMarks.forbidden,
    ],
    forbids: (x) => isWide([x, allowed[0]]) || isWide([allowed[1], x]),
    draw: (pen) => [
      spread && pen.strip(sliceMarks.visited, leastSeen, greatestSeen),
      forbidden.map(([from, to]) => pen.strip(sliceMarks.forbidden, from, to)),
      evaluated && pen.vertical(heldMark, held),
    ],
  };
}

function functionChart(view, { curve, label, notes, upper, ...spec }) {
  const { future, state, slice, iteration } = view;
  const { xs } = slice;
  const name = data.futures.names[future.states[state][0]];
  const ground = groundOf(view);
  const pointsOf = (values) => values.map((y, k) => [xs[k], y]);
  const [now, final] = [curve.at(iteration), curve.at(Infinity)];
  const cuts = curve.cuts(iteration).sort((a, b) => a.arrival - b.arrival);
  const stride = Math.ceil(cuts.length / mostCutsDrawn);
  const drawn = cuts.filter((_, k) => (cuts.length - 1 - k) % stride === 0);
  const isFresh = (cut) => cut.arrival > 0 && cut.arrival === cuts.at(-1).arrival;
  const linesOf = (fresh) =>
    drawn.filter((cut) => isFresh(cut) === fresh).map((cut) => pointsOf(cut.values()));

  // The scale is that of the final function on allowed ground, so it stays still under the slider.
  const [least, greatest] = slice.allowedAt(Infinity);
  const allowed = final.filter((_, k) => xs[k] >= least && xs[k] <= greatest);
  const range = extent(allowed.length > 1 ? allowed : final);
  const [bottom, top] = range ?? [0, 0];
  const slack = 0.15 * (top - bottom); // For the cuts that no longer bind.
  const y = roomy(
    upper ? [bottom, top + slack] : [bottom - (bottom < 0 ? slack : Math.min(bottom, slack)), top],
  );
  const early = now.some((value, k) => value !== final[k]);
  const outOfSight = early && now.every((value) => value < y[0] || value > y[1]);
  const text = (value) =>
    Number.isFinite(value) ? figure(Math.abs(value) < 1e-6 * (y[1] - y[0]) ? 0 : value) : "no bound yet";
  return chart({
    ...spec,
    x: [xs[0], xs.at(-1)],
    y,
    height: 320,
    xLabel: `${withUnit(name, data.futures.units[future.states[state][0]])} entering stage ${stageName(future.stage)}`,
    stops: xs,
    draw: (pen) => [
      ground.draw(pen),
      pen.lines(sliceMarks.cut, linesOf(false)),
      early && pen.line(sliceMarks.final, pointsOf(final)),
      pen.lines(sliceMarks.fresh, linesOf(true)),
      pen.line(sliceMarks.bound, pointsOf(now)),
    ],
    read: (k) => [
      `${name} = ${figure(xs[k])}`,
      [label, text(now[k])],
      early && [sliceMarks.final.label, text(final[k])],
      ground.forbids(xs[k]) && ["Later constraints", "cannot be met"],
    ],
    table: () => [[name, `iteration_${iteration}`, "final"], ...xs.map((x, k) => [x, now[k], final[k]])],
    notes: [
      ...notes,
      !range && "No cut bounds it yet.",
      outOfSight && "In this iteration the bound is still off the scale.",
      drawn.length < cuts.length &&
        `${drawn.length} of ${figure(cuts.length)} cuts are drawn as lines; their best is of them all.`,
    ],
  });
}

function budgetNote({ violations, budgetMatters, fixedBudgets }) {
  if (run.method !== "pf" || !violations.some(Boolean)) return false;
  if (!budgetMatters) return "The budget of violation is what the final feasibility cuts demand.";
  if (fixedBudgets)
    return (
      "The budget of violation stays as it is at the held state. Where more violation is " +
      "unavoidable, no policy keeps to it."
    );
  return (
    "The budget of violation follows what the final feasibility cuts demand. More of it can only " +
    `${run.maximize ? "raise" : "lower"} a cut, so cuts bend, and are loose where training did ` +
    "not go."
  );
}

function functionCharts(view) {
  const { future, slice } = view;
  const from = `from stage ${future.stage} on`;
  const violation = (curve, level) => {
    const [tier, isMean] = [Math.floor(level / 2), level % 2 === 1];
    const measure = !run.random ? "" : isMean ? " on average" : " in the worst scenario";
    return (
      curve &&
      functionChart(view, {
        id: `future-${isMean ? "expected" : "worst"}${tier > 0 ? `-${tier + 1}` : ""}`,
        curve,
        label: "Lower bound",
        title: `Future violation${measure}${run.tiers.length > 1 ? `, ${run.tiers[tier]}` : ""}`,
        subtitle: `Lower bound on the weighted violation ${from}`,
        notes: [
          tier > 0 && "Among the policies that keep the higher priorities to their final bounds.",
          isMean && slice.violations[level - 1] && "Among the policies that keep the worst scenario to its final bound.",
        ],
      })
    );
  };
  const kind = !run.random ? "" : run.risk ? "risk-adjusted " : "expected ";
  const label = !run.proven ? "Unproven bound" : run.maximize ? "Upper bound" : "Lower bound";
  return [
    functionChart(view, {
      id: "future-cost",
      curve: slice.cost,
      label,
      upper: run.maximize,
      notes: [budgetNote(slice)],
      title: withUnit(`Future ${objective}${run.method === "penalty" ? ", with penalties" : ""}`, run.money),
      subtitle: `${label} on the ${kind}${objective} ${from}${run.discounted ? ", in that stage's money" : ""}`,
    }),
    ...slice.violations.map(violation),
  ];
}

function sliceLegend(view) {
  const { bound, cut, fresh, final } = sliceMarks;
  return legendOf([
    bound,
    cut,
    !run.simulated && fresh,
    view.iteration < run.iterations && final,
    ...groundOf(view).legend,
  ]);
}

function sliceNotes({ future, node, slice, iteration }) {
  const { joined, leftOut } = data.futures;
  const arrived = slice.arrivals.filter((arrival) => arrival <= iteration).length;
  const where = [
    `Stage ${future.stage}`,
    node.name && `after ${node.name}`,
    !run.simulated && `iteration ${figure(iteration)}`,
  ];
  const held = future.first
    ? "their initial values"
    : run.scenarios === null
      ? "their initial values or nearest bounds, as the policy was not evaluated"
      : run.random
        ? `their means over ${run.scenarios}${future.nodes.length > 1 ? ", of all nodes together" : ""}`
        : "their values in the plan";
  return note(
    `${where.filter(Boolean).join(", ")}: ${counted(arrived, "cut")}.`,
    future.states.length > 1 && `The other states are held at ${held}.`,
    run.hard &&
      run.method !== "penalty" &&
      !slice.violations.some(Boolean) &&
      "No cut bounds the future violation here: training has found none that is unavoidable.",
    node.shown < node.total &&
      `To keep the page small it holds ${figure(node.shown)} of this stage's ` +
        `${counted(node.total, "cut")}, first those that shape the final curves, so the policy's own ` +
        "curves may differ in places.",
    joined && "Stages that were solved together as one LP have no cuts between them.",
    leftOut > 0 && `To keep the page small, the cuts of ${counted(leftOut, "stage")} are left out.`,
  );
}

// The stage shown at first: one from the middle of those that have the most kinds of cut.
function tellingStage(stages) {
  const kindsOf = ({ first, nodes: [node] }) =>
    first
      ? -1
      : [
          node.induced,
          ...node.violations.map((cuts, level) => (level === 1 ? [...cuts, ...node.blocks] : cuts)),
        ].filter((cuts) => cuts.length > 0).length;
  const most = extent(stages.map(kindsOf))[1];
  const best = stages.filter((future) => kindsOf(future) === most);
  return best[Math.floor((best.length - 1) / 2)];
}

// The state shown at first: that along which the last optimality cut changes most, of those that the
// feasibility cuts depend on, if there are any.
function steepestState({ states, nodes: [node] }) {
  const slopesOf = (cut) => cut.split(",").slice(2 + node.violations.length);
  const feasibility = [node.induced, ...node.violations, ...node.blocks]
    .flatMap((cuts) => cuts.slice(-3))
    .map(slopesOf);
  const slopes = slopesOf(node.cost.at(-1) ?? "");
  const ranks = states.map(([, , low, high], k) => ({
    k,
    matters: feasibility.some((cut) => cut[k]),
    change: Math.abs(Number(slopes[k] ?? 0)) * (high - low),
  }));
  return ranks.sort((a, b) => b.matters - a.matters || b.change - a.change)[0].k;
}

function futuresSection() {
  const section = {
    id: "futures",
    label: "Future functions",
    title: `Future ${objective}${run.hard && run.method !== "penalty" ? " and future feasibility" : ""}`,
  };
  const without = (reason) => ({ ...section, body: empty(reason) });
  if (!data.futures)
    return without(
      run.method === "extensive"
        ? "The extensive form has no cuts. --method pf learns these functions."
        : "The run left no policy.",
    );
  const { stages, names, leftOut } = data.futures;
  if (stages.length === 0) {
    return without(
      leftOut > 0
        ? "The cuts are too large for this page. policy.json has them."
        : "No state enters a stage that has cuts, so there is nothing to draw them along.",
    );
  }

  const charts = el("div", { class: "pair" });
  const legend = el("div");
  const notes = el("div", { id: "slice-notes" });
  const budgetBox = checkbox("slice-budgets", "Hold the budget of violation fixed", chooseSlice);
  const stateBox = el("div", { class: "picker inline" });
  const stageChoice = el(
    "select",
    { id: "slice-stage", onchange: chooseStage },
    options(stages.map((future) => stageName(future.stage))),
  );
  const nodeChoice = el("select", { id: "slice-node", onchange: chooseSlice });
  const nodeField = field("After", nodeChoice);
  const slider = el("input", {
    id: "slice-iteration",
    type: "range",
    min: 0,
    max: run.iterations,
    value: run.iterations,
    oninput: show,
  });
  const sliderField = fill(
    field("", slider),
    { class: "field slider", hidden: run.simulated || run.iterations === 0 },
    [],
  );
  const play = el(
    "button",
    { id: "slice-play", type: "button", hidden: sliderField.hidden, onclick: togglePlay },
    "Play",
  );
  let view = {};
  let timer = null;

  function show() {
    view.iteration = Number(slider.value);
    sliderField.firstChild.textContent = `Iteration ${figure(view.iteration)} of ${figure(run.iterations)}`;
    refill(legend, sliceLegend(view));
    refill(charts, functionCharts(view));
    refill(notes, sliceNotes(view));
    paintAll();
  }
  function chooseSlice() {
    view.node = view.future.nodes[nodeChoice.value];
    view.slice = sliceOf(view.future, view.node, view.state, budgetBox.firstChild.checked);
    budgetBox.hidden = !view.slice.budgetMatters;
    show();
  }
  // The state and the node stay, if the new stage has them.
  function chooseStage() {
    const future = stages[stageChoice.value];
    const same = future.states.findIndex(([name]) => name === view.future?.states[view.state][0]);
    refill(nodeChoice, options(future.nodes.map((node) => node.name)));
    nodeChoice.value = Math.max(
      0,
      future.nodes.findIndex((node) => node.name === view.node?.name),
    );
    nodeField.hidden = future.nodes.length === 1;
    view = { future, state: same >= 0 ? same : steepestState(future) };
    const { search, list } = picker({
      id: "slice-state",
      items: future.states.map(([name]) => ({ name: names[name] })),
      chosen: view.state,
      onpick: (state) => {
        view.state = state;
        chooseSlice();
      },
    });
    refill(stateBox, future.states.length > 12 && field("Search states", search), field("Along", list));
    chooseSlice();
  }
  function togglePlay() {
    const advance = () => {
      slider.value = Number(slider.value) + Math.ceil(run.iterations / 60);
      show();
      if (view.iteration === run.iterations) togglePlay();
    };
    if (timer === null && view.iteration === run.iterations) {
      slider.value = 0;
      show();
    }
    clearInterval(timer);
    timer = timer === null ? setInterval(advance, clamp(8000 / run.iterations, 130, 900)) : null;
    play.textContent = timer === null ? "Play" : "Pause";
  }

  stageChoice.value = stages.indexOf(tellingStage(stages));
  chooseStage();
  return {
    ...section,
    body: [
      lead(
        "Each cut is a linear bound on what lies ahead, learned at one state. The policy decides by " +
          "their envelope, which is closest to the truth where training went.",
      ),
      el("div", { class: "controls" }, field("Stage", stageChoice), nodeField, stateBox, sliderField, play),
      el("div", { class: "slices" }, legend, charts, notes),
      el("div", { class: "controls" }, budgetBox),
    ],
  };
}
