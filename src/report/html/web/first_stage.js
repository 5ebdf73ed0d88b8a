// What to do now: the first stage's decisions, by declaration.

const firstMembers = 8;

// Each has a row for each member, with its point in stage 1 and, for a state, its value there.
function firstStageFamilies() {
  const firstPoint = (item) => signedPoints({ ...item, track: item.track.split(";", 1)[0] })[0];
  const valueKind = isViolated ? "stateCost" : "stateValue";
  const values = new Map(fanItems.filter((item) => item.kind === valueKind).map((item) => [item.name, item]));
  const families = new Map();
  for (const item of fanItems.filter(({ kind }) => ["state", "variable", "expression"].includes(kind))) {
    const point = firstPoint(item);
    if (!point) continue;
    const name = item.name.replace(/\[.*/s, "");
    const value = item.kind === "state" && values.get(item.name);
    if (!families.has(name)) families.set(name, { name, kind: item.kind, unit: item.unit, rows: [] });
    families.get(name).rows.push({ name: item.name, unit: item.unit, point, value: value && firstPoint(value)?.mean });
  }
  return [...families.values()];
}

// Of many members it shows the largest, until the reader asks for all.
function firstStageTable({ title, subtitle, rows }) {
  const ranged = rows.some(({ point }) => point.min < point.max);
  const valued = rows.some(({ value }) => Number.isFinite(value));
  const largest = rows.length > firstMembers + 4 && subtitle !== undefined;
  const body = el("tbody");
  const show = (all) => {
    const shown = all
      ? rows
      : [...rows].sort((a, b) => Math.abs(b.point.mean) - Math.abs(a.point.mean)).slice(0, firstMembers);
    refill(
      body,
      shown.map(({ name, unit, point, value }) =>
        el(
          "tr",
          null,
          el("th", { scope: "row" }, name),
          el("td", null, sentences(figure(point.mean), unit)),
          ranged && el("td", null, point.min < point.max && `${figure(point.min)} to ${figure(point.max)}`),
          valued && el("td", null, Number.isFinite(value) && figure(value)),
        ),
      ),
    );
  };
  show(!largest);
  const headings = ["", ranged ? "Mean" : "Amount", ranged && "Range", valued && withUnit("Value of a unit", run.money)];
  return el(
    "figure",
    null,
    caption(title, sentences(subtitle, largest && `The largest of ${figure(rows.length)} come first.`), () => [
      ["name", "unit", "mean", "min", "max", "value"],
      ...rows.map(({ name, unit, point, value }) => [name, unit, point.mean, point.min, point.max, value]),
    ]),
    el(
      "table",
      { class: "parts" },
      (ranged || valued) &&
        el(
          "thead",
          null,
          el(
            "tr",
            null,
            headings.filter((text) => text !== false).map((text) => el("td", null, text)),
          ),
        ),
      body,
    ),
    largest && el("div", { class: "controls" }, checkbox(null, `Show all ${figure(rows.length)}`, show)),
  );
}

// Declarations of few members share a table with the others of their kind.
function firstStageSection() {
  const families = firstStageFamilies();
  if (families.length === 0) return false;
  const tables = [
    ["state", "States at the end of the stage", "State, at the end of the stage."],
    ["variable", "Decisions", "Decision."],
    ["expression", "Expressions", "Expression."],
  ].flatMap(([kind, title, subtitle]) => {
    const own = families.filter((family) => family.kind === kind);
    const few = own.filter(({ rows }) => rows.length <= 4).flatMap(({ rows }) => rows);
    return [
      few.length > 0 && { title, rows: few },
      ...own.filter(({ rows }) => rows.length > 4).map(({ name, rows }) => ({ title: name, subtitle, rows })),
    ].filter(Boolean);
  });
  const varies = families.some(({ rows }) => rows.some(({ point }) => point.min < point.max));
  return {
    id: "first-stage",
    label: "First stage",
    title: `What to do in stage ${stageName(1)}`,
    body: [
      varies && lead("It depends on what this stage draws. pfsddp decide gives the decision once that is known."),
      el("div", { class: "tables" }, tables.map(firstStageTable)),
      note(
        families.some(({ kind }) => kind === "state") && `The value of a unit of a state is ${worth}, as for a water value.`,
      ),
    ],
  };
}

