// What the policy knows of the future, along one state, as its cuts arrived.

const mostCutsDrawn = 150;

const sliceMarks = {
  final: { color: colors.ink, kind: "dash", label: "After the last iteration" },
  cut: { color: colors.grey, kind: "thin", opacity: 0.55, label: "Cuts" },
  fresh: { color: colors.orange, label: "Newest cuts" },
  forbidden: { kind: "hatch", label: "Later constraints cannot be met" },
  visited: { color: colors.green, kind: "area", opacity: 0.1, label: "Where the policy goes" },
  held: { color: colors.green, kind: "dash" },
};

function functionChart({ future, state, slice, iteration }, { curve, color, label, notes, ...spec }) {
  const [name, held, low, high, leastSeen, greatestSeen] = future.states[state];
  const { xs } = slice;
  const pointsOf = (values) => values.map((y, k) => [xs[k], y]);
  const [now, final] = [curve.at(iteration), curve.at(Infinity)];
  const cuts = curve.cuts(iteration).sort((a, b) => a.arrival - b.arrival);
  const newest = cuts.at(-1)?.arrival;
  const drawn = cuts.slice(-mostCutsDrawn);
  const linesOf = (fresh) => drawn.filter((cut) => (newest > 0 && cut.arrival === newest) === fresh).map((cut) => pointsOf(cut.values()));
  const [least, greatest] = slice.allowedAt(iteration);
  const forbidden = least > greatest ? [[low, high]] : [[low, least], [greatest, high]].filter(([from, to]) => to - from > 1e-6 * (high - low));

  // The scale is that of the final function on allowed ground, so it stays still under the slider.
  const [finalLeast, finalGreatest] = slice.allowedAt(Infinity);
  const allowed = final.filter((_, k) => xs[k] >= finalLeast && xs[k] <= finalGreatest);
  const range = extent(allowed.length > 1 ? allowed : final);
  const y = roomy(range);
  const early = now.some((value, k) => value !== final[k]);
  const outOfSight = early && now.every((value) => value < y[0] || value > y[1]);
  const seen = leastSeen !== null && greatestSeen - leastSeen > 1e-6 * (high - low);
  const heldMark = { ...sliceMarks.held, label: future.first ? "Initial state" : run.random ? "Its mean" : "Where the plan goes" };
  const { cut, fresh, visited } = sliceMarks;
  const text = (value) => (Number.isFinite(value) ? figure(Math.abs(value) < 1e-6 * (y[1] - y[0]) ? 0 : value) : "no bound yet");
  return chart({
    ...spec, x: [low, high], y, height: 320, xLabel: `${data.futures.names[name]} entering stage ${future.stage}`,
    legend: [{ color, label }, cut, !run.simulated && fresh, !run.simulated && sliceMarks.final, seen && visited, leastSeen !== null && heldMark,
      (finalLeast > low || finalGreatest < high) && sliceMarks.forbidden],
    draw: (pen) => [
      seen && pen.strip(visited, leastSeen, greatestSeen),
      forbidden.map(([from, to]) => pen.strip(sliceMarks.forbidden, from, to)),
      pen.lines(cut, linesOf(false)),
      leastSeen !== null && pen.rule(heldMark, held),
      early && pen.line(sliceMarks.final, pointsOf(final)),
      pen.lines(fresh, linesOf(true)),
      fill(pen.line({ color }, pointsOf(now)), { style: "stroke-width:3" }, [])],
    stops: xs,
    read: (k) => [`${data.futures.names[name]} = ${figure(xs[k])}`, [label, text(now[k])],
      early && [sliceMarks.final.label, text(final[k])],
      forbidden.length > 0 && (xs[k] < least || xs[k] > greatest) && ["Later constraints", "cannot be met"]],
    notes: [...notes, !range && "No cut bounds it yet.", outOfSight && "In this iteration the bound is still off the scale.",
      drawn.length < cuts.length && `The latest ${drawn.length} of ${figure(cuts.length)} cuts are drawn as lines; the bound uses them all.`],
  });
}

function functionCharts(view) {
  const { future, slice } = view;
  const from = `from stage ${future.stage} on`;
  const violation = (id, curve, level) => curve && functionChart(view, {
    id, curve, color: colors.red, label: "Lower bound", title: `Future violation${run.random ? level : ""}`,
    subtitle: `The feasibility function: weighted violation that cannot be avoided ${from}`, notes: [],
  });
  const kind = !run.random ? "" : run.risk ? "risk-adjusted " : "expected ";
  return [
    functionChart(view, {
      id: "future-cost", curve: slice.cost, color: colors.blue,
      label: !run.proven ? "Estimate, not a proven bound" : run.maximize ? "Upper bound" : "Lower bound",
      title: `Future ${objective}${run.method === "penalty" ? ", with penalties" : ""}`,
      subtitle: capital(`${kind}${objective} ${from}${run.discounted ? ", in that stage's money" : ""}`),
      notes: [run.method === "pf" && (slice.worst || slice.expected) &&
        "At each point, the budget of violation is what the final feasibility cuts demand there, so a cut may bend."],
    }),
    violation("future-worst", slice.worst, " in the worst scenario"),
    violation("future-expected", slice.expected, " on average")];
}

function sliceNotes({ future, node, slice, iteration }) {
  const { joined, leftOut } = data.futures;
  const arrived = slice.arrivals.filter((arrival) => arrival <= iteration).length;
  const held = future.first ? "their initial values" : run.scenarios === null ? "their initial values or nearest bounds, as the policy was not evaluated"
    : run.random ? `their means over ${run.scenarios}${future.nodes.length > 1 ? ", of all nodes together" : ""}` : "their values in the plan";
  return note(
    `Stage ${future.stage}${node.name ? `, after ${node.name}` : ""}${run.simulated ? "" : `, iteration ${figure(iteration)}`}: ${counted(arrived, "cut")}.`,
    future.states.length > 1 && `The other states are held at ${held}.`,
    run.hard && run.method !== "penalty" && !slice.worst && !slice.expected && "There is no feasibility cut here: training found no violation that this stage's states make unavoidable.",
    node.shown < node.total && `To keep the page small it holds ${figure(node.shown)} of this stage's ${counted(node.total, "cut")}, first those that shape the final curves, so the policy's own bounds may be tighter.`,
    joined && "Stages that were solved together as one LP have no cuts between them.",
    leftOut > 0 && `To keep the page small, the cuts of ${counted(leftOut, "stage")} are left out.`);
}

// The state along which the last cost cut changes most.
function steepestState(future) {
  const cut = future.nodes[0].cost.at(-1) ?? "";
  const slopes = cut.split(",").slice(4);
  const changes = future.states.map(([, , low, high], k) => Math.abs(Number(slopes[k] ?? 0)) * (high - low));
  return changes.indexOf(extent(changes)[1]);
}

function futuresSection() {
  const section = { id: "futures", label: "Future functions", title: `Future ${objective}${run.hard && run.method !== "penalty" ? " and future feasibility" : ""}` };
  const without = (reason) => ({ ...section, body: empty(reason) });
  if (!data.futures) return without(run.method === "extensive" ? "A single LP has no cuts. --method pf learns these functions." : "The run left no policy.");
  const { stages, names, leftOut } = data.futures;
  if (stages.length === 0) {
    return without(leftOut > 0 ? "The cuts are too large for this page. policy.json has them." : "No state enters a stage that has cuts, so there is nothing to draw them along.");
  }

  const charts = el("div", { class: "pair" });
  const notes = el("div", { id: "slice-notes" });
  const stateBox = el("div", { class: "picker inline" });
  const stageChoice = el("select", { id: "slice-stage", onchange: chooseStage }, options(stages.map((future) => String(future.stage))));
  const nodeChoice = el("select", { id: "slice-node", onchange: chooseSlice });
  const nodeField = field("After", nodeChoice);
  const slider = el("input", { id: "slice-iteration", type: "range", min: 0, max: run.iterations, value: run.iterations, oninput: show });
  const sliderField = fill(field("", slider), { class: "field slider", hidden: run.simulated || run.iterations === 0 }, []);
  const play = el("button", { id: "slice-play", type: "button", hidden: sliderField.hidden, onclick: togglePlay }, "Play");
  let view = {};
  let timer = null;

  function show() {
    view.iteration = Number(slider.value);
    sliderField.firstChild.textContent = `Iteration ${figure(view.iteration)} of ${figure(run.iterations)}`;
    refill(charts, functionCharts(view));
    refill(notes, sliceNotes(view));
    paintAll();
  }
  function chooseSlice() {
    view.node = view.future.nodes[nodeChoice.value];
    view.slice = sliceOf(view.future, view.node, view.state);
    show();
  }
  // The state and the node stay, if the new stage has them.
  function chooseStage() {
    const future = stages[stageChoice.value];
    const same = future.states.findIndex(([name]) => name === view.future?.states[view.state][0]);
    refill(nodeChoice, options(future.nodes.map((node) => node.name)));
    nodeChoice.value = Math.max(0, future.nodes.findIndex((node) => node.name === view.node?.name));
    nodeField.hidden = future.nodes.length === 1;
    view = { future, state: same >= 0 ? same : steepestState(future) };
    const { search, list } = picker({
      id: "slice-state", items: future.states.map(([name]) => ({ name: names[name] })), chosen: view.state,
      onpick: (state) => chooseSlice(view.state = state),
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
    if (timer === null && view.iteration === run.iterations) show(slider.value = 0);
    timer = timer === null ? setInterval(advance, clamp(8000 / run.iterations, 130, 900)) : clearInterval(timer) ?? null;
    play.textContent = timer === null ? "Play" : "Pause";
  }

  const later = stages.filter((future) => !future.first);
  stageChoice.value = stages.indexOf(later[Math.floor((later.length - 1) / 2)] ?? stages[0]);
  chooseStage();
  return {
    ...section,
    body: [lead("Each cut is a linear bound on what lies ahead, learned at one state. The policy decides by their envelope, which is closest to the truth where training went."),
      el("div", { class: "controls" }, field("Stage", stageChoice), nodeField, stateBox, sliderField, play), charts, notes],
  };
}
