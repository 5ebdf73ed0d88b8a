// Any state, variable or price by stage, with its spread over the scenarios.

const perUnit = `change in ${objective} per unit`;
const following = `Change in the best ${objective}, when the violation follows, per unit`;
// Planners quote a water value as positive where the water saves money.
const worth = `what one more unit at the start of the stage ${run.maximize ? "earns" : "saves"}`;
const signOf = (kind) => (!run.maximize && (kind === "stateValue" || kind === "stateCost") ? -1 : 1);
const signNote = "Positive means that the state saves money. state_values.csv has the change in cost, of opposite sign.";
const leastViolation = `Change in the least${run.random ? " expected" : ""} violation per unit`;
const budgetHeld = run.hard && run.method !== "penalty" ? ", at a fixed budget of violation" : "";
const isViolated = data.fans?.families.some(({ kind }) => kind === "stateCost");
const kinds = {
  state: ["States", "State, at the end of the stage"],
  stateCost: ["Values of states", `Value of the state: ${worth}, when the violation follows`],
  stateViolation: ["States: change in violation", `${leastViolation} held at the start of the stage`],
  priceCost: [`Constraints: change in ${objective}`, `${following} of the right-hand side`],
  priceViolation: ["Constraints: change in violation", `${leastViolation} of the right-hand side`],
  stateValue: [`Values of states${isViolated ? ", violation fixed" : ""}`, `Value of the state: ${worth}${budgetHeld}`],
  price: ["Marginal prices", `Marginal price: ${perUnit} of the right-hand side${budgetHeld}`],
  variable: ["Variables", "Variable"],
  cost: [`Parts of the ${objective}`, `Part of the ${objective}${run.discounted ? ", undiscounted" : ""}`],
  violation: ["Violations", "Violation, in the constraint's own units"],
  hardPrice: ["Prices of hard constraints", `Marginal price: ${perUnit} of the right-hand side`],
  expression: ["Expressions", "Expression"],
};

const fanMarks = {
  range: { kind: "area", color: "#e2eef6", label: "Least to greatest" },
  outer: { kind: "area", color: "#b5d5ea", label: "5% to 95%" },
  inner: { kind: "area", color: "#7ab3d8", label: "25% to 75%" },
  median: { kind: "dash", color: colors.ink, label: "Median" },
  mean: { color: "#005a8e", label: "Mean" },
};

// The format is set out in fans.cpp. Gives a point for each stage in which the quantity exists.
function unpack(track) {
  let last = 0;
  return track.split(";").flatMap((text, k) => {
    if (text === "x") return [];
    const numbers = text.split(",").map((number) => (last = number === "" ? last : Number(number)));
    const [mean, min, max] = [numbers.at(-1), numbers[0], numbers.at(-2) ?? numbers[0]];
    const [p05, p25, median, p75, p95] = numbers.length > 3 ? numbers.slice(1) : series(5, () => mean);
    return [{ stage: k + 1, mean, min, max, p05, p25, median, p75, p95 }];
  });
}

// An item's points, with the sign that the page gives its kind.
function signedPoints({ kind, track }) {
  if (signOf(kind) > 0) return unpack(track);
  return unpack(track).map(({ stage, mean, min, max, p05, p25, median, p75, p95 }) => ({
    stage,
    mean: 0 - mean,
    min: 0 - max,
    max: 0 - min,
    p05: 0 - p95,
    p25: 0 - p75,
    median: 0 - median,
    p75: 0 - p25,
    p95: 0 - p05,
  }));
}

const fanItems = (data.fans?.families ?? []).flatMap(({ kind, place, unit, tracks }) =>
  tracks.map(([name, track, stake]) => ({
    kind,
    place,
    unit,
    name,
    track,
    stake,
    group: kinds[kind][0],
    members: tracks.length,
  })),
);

// Stretches of consecutive stages. A stage on its own is given some width.
function stretchesOf(points) {
  const stretches = [];
  points.forEach((point, k) =>
    points[k - 1]?.stage === point.stage - 1 ? stretches.at(-1).push(point) : stretches.push([point]),
  );
  return stretches.map((stretch) =>
    stretch.length > 1
      ? stretch
      : [-0.15, 0.15].map((side) => ({ ...stretch[0], stage: stretch[0].stage + side })),
  );
}

// `tails` draws the least and the greatest values, which can dwarf the bands.
function fanChart(item, { small, tails }) {
  const points = signedPoints(item);
  const spread = points.some((point) => point.min < point.max);
  const banded = spread && data.fans.bandScenarios > 0;
  const ranged = spread && (tails || !banded);
  const { range, outer, inner, median, mean } = fanMarks;
  const drawStretch = (pen, stretch) => {
    const along = (key) => stretch.map((point) => [point.stage, point[key]]);
    return [
      ranged && pen.band(range, along("min"), along("max")),
      banded && [pen.band(outer, along("p05"), along("p95")), pen.band(inner, along("p25"), along("p75"))],
      banded && !small && pen.line(median, along("median")),
      pen.line(mean, along("mean")),
    ];
  };
  const read = (k) => {
    const text = (key) => figure(points[k][key], 15);
    const rows =
      points[k].min === points[k].max
        ? [["Value", text("mean")]]
        : [
            ["Mean", text("mean")],
            banded && ["Median", text("median")],
            banded && [inner.label, `${text("p25")} to ${text("p75")}`],
            banded && [outer.label, `${text("p05")} to ${text("p95")}`],
            ["Range", `${text("min")} to ${text("max")}`],
          ];
    return [`Stage ${stageName(points[k].stage)}`, ...rows];
  };
  const drawn = banded ? ": mean, middle 50% and 90%" : spread ? ": mean and range" : "";
  const air = run.stages === 1 || points.length < run.stages ? 0.5 : 0;
  const columns = ["mean", "min", "max", ...(banded ? ["p05", "p25", "median", "p75", "p95"] : [])];
  return chart({
    title: withUnit(item.name, item.unit),
    subtitle: !small ? kinds[item.kind][1] : kinds[item.kind][1].replace(/[:,].*/, "") + drawn,
    legend: !small && spread && [mean, ...(banded ? [median, inner, outer] : []), ranged && range],
    height: small ? 190 : 340,
    x: [1 - air, run.stages + air],
    xLabel: "Stage",
    byStage: true,
    y: roomy(
      extent(
        points.flatMap((point) => [
          point.mean,
          point.p05,
          point.p95,
          ...(ranged ? [point.min, point.max] : []),
        ]),
      ),
    ),
    draw: (pen) => [
      stretchesOf(points).map((stretch) => drawStretch(pen, stretch)),
      run.stages <= 24 &&
        !spread &&
        pen.dots(
          mean,
          points.map((point) => [point.stage, point.mean]),
        ),
    ],
    stops: points.map((point) => point.stage),
    read,
    table: () => [
      [...stageHeader, ...columns],
      ...points.map((point) => [...stageCells(point.stage), ...columns.map((key) => point[key])]),
    ],
    notes: [
      !small && run.random && !spread && `It does not vary over the ${run.scenarios}.`,
      signOf(item.kind) < 0 && (small ? "Positive means that the state saves money." : signNote),
    ],
  });
}

function liveliest(items) {
  const movements = items.slice(0, 400).map((item) => {
    const points = unpack(item.track);
    return total(
      points.map(
        (point, k) => Math.abs(point.median - points[Math.max(k - 1, 0)].median) + point.p75 - point.p25,
      ),
    );
  });
  return items[movements.indexOf(Math.max(...movements))];
}

// Where no money rides on any of them, the one that moves most.
function weightiest(items) {
  const most = extent(items.map((item) => item.stake))?.[1];
  return most > 0 ? items.find((item) => item.stake === most) : liveliest(items);
}

// What a first glance gets: the state on which most money rides, its value, and the like price. Only the
// constraints with the fewest members compete for that, as they tend to be the ones that tie the system together.
function openingItems(items) {
  const ofKind = (kind) => items.filter((item) => item.kind === kind);
  const value = weightiest(ofKind(isViolated ? "stateCost" : "stateValue"));
  const alike = (kind) => ofKind(kind).find((item) => item.name === value?.name);
  const prices = ofKind(isViolated ? "priceCost" : "price").filter((item) => item.stake > 0);
  const fewest = extent(prices.map((item) => item.members).filter((members) => members > 1))?.[0] ?? 1;
  return [
    alike("state") ?? liveliest(ofKind("state")),
    value,
    weightiest(prices.filter((item) => item.members <= fewest)) ?? liveliest(ofKind("price")),
    weightiest(ofKind("stateViolation")) ?? liveliest(ofKind("variable")),
  ].filter(Boolean);
}

function fansLead() {
  const { bandScenarios, bandsOfAll } = data.fans;
  if (!run.random) return lead("What the plan does in each stage, and the marginal values there.");
  if (bandScenarios === 0) return lead(`The mean and the range are over ${run.scenarios}.`);
  if (bandsOfAll)
    return lead(
      `The mean, the range and the bands are over ${run.scenarios}, stage by stage: a band's edge ` +
        "is not one scenario's path.",
    );
  return lead(
    `The mean and the range are over ${run.scenarios}. The median and the bands come from ` +
      `running the policy again on the first ${figure(bandScenarios)}.`,
    "All are taken stage by stage: a band's edge is not one scenario's path.",
  );
}

function fansSection() {
  const section = { id: "fans", label: "Decisions and prices", title: "Decisions and prices by stage" };
  if (!data.fans)
    return {
      ...section,
      body: empty("The policy was not evaluated, so there are no decisions, prices or violations to show."),
    };
    const { leftOut } = data.fans;
  const items = fanItems;
  const omission =
    leftOut > 0 &&
    note(
      `To keep the page small, ${figure(leftOut)} of the ${figure(leftOut + items.length)} ` +
        "quantities are left out. The CSV tables have them all.",
    );
  if (items.length === 0) return omission && { ...section, body: omission };

  const present = [...new Set(items.map((item) => item.kind))];
    const [first, ...others] = openingItems(items);
  const kept = new Set(others);
  let current = first ?? items[0];
  let tails = true;
  const main = el("div", { id: "fan" });
  const shelf = el("div", { class: "kept", id: "kept" });
  const keep = el(
    "button",
    { id: "keep", type: "button", onclick: () => showKept(kept.add(current)) },
    "Keep below",
  );
  const declared = el("a", { class: "check" }, "See its declaration");

  function showKept() {
    refill(
      shelf,
      [...kept].map((item) =>
        fill(fanChart(item, { small: true }), null, [
          el(
            "button",
            {
              type: "button",
              class: "remove",
              "aria-label": `Remove ${item.name}`,
              title: "Remove",
              onclick: () => showKept(kept.delete(item)),
            },
            "✕",
          ),
        ]),
      ),
    );
    paintAll();
  }
  function show(k) {
    current = items[k];
    refill(main, fanChart(current, { tails }));
    declared.hidden = !linkTo(current.place);
    declared.href = linkTo(current.place) ?? "#source";
    paintAll();
  }
  const tailsBox = checkbox("fan-tails", "Leave out the extremes", (checked) => {
    tails = !checked;
    show(items.indexOf(current));
  });
  const kindChoice = el(
    "select",
    { id: "fan-kind", onchange: () => refresh() },
    options(["All kinds", ...present.map((kind) => kinds[kind][0])]),
  );
  const { search, list, status, refresh } = picker({
    id: "fan-list",
    items,
    chosen: items.indexOf(current),
    rows: matchMedia("(max-width: 720px)").matches ? null : 13,
    onpick: show,
    allows: (item) => kindChoice.selectedIndex === 0 || item.kind === present[kindChoice.selectedIndex - 1],
  });
  list.setAttribute("aria-label", "Quantity");
  show(items.indexOf(current));
  showKept();
  return {
    ...section,
    body: [
      fansLead(),
      el(
        "div",
        { class: "explorer" },
        el("div", { class: "picker" }, field("Kind", kindChoice), field("Search", search), list, status),
        el(
          "div",
          null,
          main,
          el(
            "div",
            { class: "controls" },
            keep,
            data.fans.bandScenarios > 0 && run.random && tailsBox,
            declared,
          ),
        ),
      ),
      shelf,
      omission,
    ],
  };
}
