// Puts the sections in order. Each is {id, label, title, body}, or false if it has nothing to say.

const reasonsSection = () => passagesSection("reasons", "Why", "Why hard constraints are violated");
const resultSections = data.verdict.failure
  ? []
  : [firstStageSection, heatmapSection, reasonsSection, costsSection, fansSection, boundsSection, futuresSection];
const sections = [
  verdictSection(),
  ...resultSections.map((make) => make()),
  passagesSection("warnings", "Warnings", "Warnings"),
  sourceSection(),
].filter(Boolean);

refill(document.getElementById("kicker"), run.simulated ? "Simulation report" : "Solution report");
refill(
  document.getElementById("facts"),
  run.facts.join(" · "),
  run.settings.map((setting) => [" ", el("code", null, setting)]),
);
refill(
  document.getElementById("contents"),
  sections.map(({ id, label }) => el("a", { href: `#${id}` }, label)),
);
refill(
  document.getElementById("sections"),
  hatching("hatch", "#eceef1", colors.grey),
  sections.map(({ id, title, body }) => el("section", { id }, el("h2", null, title), body)),
);
paintAll();

addEventListener("resize", paintAll);
matchMedia("print").addEventListener("change", paintAll);

// A link may lead into a file that is folded away, and the page's own address to a line that it has only now
// made.
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView();
}
addEventListener("hashchange", revealTarget);
revealTarget();
