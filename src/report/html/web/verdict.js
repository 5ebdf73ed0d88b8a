// The answer, in the text summary's own words, and the reasons for it.

// Messages put the model's words between backticks.
const withCode = (text) =>
  text.split(/`([^`]+)`/).map((piece, k) => (k % 2 === 0 ? piece : el("code", null, piece)));

function passageLine({ text, file, line, code, place }) {
  const indent = text.length - text.trimStart().length;
  const href = linkTo(place);
  return el(
    "div",
    { class: line && text.trim() !== "" && "cited", style: `margin-left:${Math.min(indent, 12) * 0.5}em` },
    text.trim() !== "" && el("p", null, withCode(text.trim())),
    line &&
      el(
        "div",
        { class: "quote" },
        el(href ? "a" : "span", { href }, `${file}:${line}`),
        el("code", null, code.join("\n")),
      ),
  );
}

const linesOf = (lines) => el("div", { class: "passage" }, lines.map(passageLine));

const leftOutNote = ({ leftOut }) =>
  leftOut > 0 && note(`To keep the page small, it leaves out ${counted(leftOut, "more line")}.`);

// The mark repeats the colour, for those who cannot see it and for paper.
function answerOf(tone, headline, detail) {
  const mark = { good: "✓", doubt: "!", bad: "✕" }[tone];
  return el(
    "p",
    { class: "answer" },
    mark && el("span", { class: "mark", "aria-hidden": "true" }, mark),
    withCode(capital(headline)),
    detail && el("small", null, " ", detail),
  );
}

// A figure stands apart from what qualifies it, and a status from its cause.
function cardOf({ heading, answer, tone, sentences: said, rows }, position, cards) {
  const text = typeset(answer.replace(/\.$/, ""));
  const wide = position < cards.length - 2;
  const parts = wide
    ? null
    : (/^(-?\d\S*|unknown),? (.*)$/.exec(text) ?? /^(not converged): (.*)$/.exec(text));
  return el(
    "div",
    { class: `card ${tone}${wide ? " wide" : ""}` },
    el("h3", null, heading),
    parts ? answerOf(tone, parts[1].replace(/,$/, ""), parts[2]) : answerOf(tone, text),
    rows.length > 0 &&
      el(
        "dl",
        { class: heading === "Status" ? "status" : "amounts" },
        rows.map(([word, value]) => [el("dt", null, word), el("dd", null, typeset(value))]),
      ),
    said.length > 0 && el("p", { class: !wide && "note" }, typeset(said.join(" "))),
  );
}

function failureCard({ failure, code }) {
  const [{ heading, lines }] = failure.passages;
  return el(
    "div",
    { class: "card wide bad" },
    el("h3", null, `No result: error ${code}`),
    answerOf("bad", heading),
    linesOf(lines),
    leftOutNote(failure),
  );
}

function verdictSection() {
  const { cards, failure } = data.verdict;
  return {
    id: "verdict",
    label: "Verdict",
    title: "Verdict",
    body: el("div", { class: "cards" }, failure ? failureCard(data.verdict) : cards.map(cardOf)),
  };
}

// Each heading is an answer. Of many, only the first starts with its evidence unfolded.
function passagesSection(id, label, title) {
  const { passages } = data.verdict[id];
  const folds = passages.map(({ heading, lines }, k) =>
    el(
      "details",
      { class: "fold", open: k === 0 || passages.length <= 4 },
      el("summary", null, withCode(heading)),
      linesOf(lines),
    ),
  );
  return folds.length > 0 && { id, label, title, body: [folds, leftOutNote(data.verdict[id])] };
}
