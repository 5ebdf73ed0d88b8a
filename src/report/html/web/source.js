// The model's files, with an anchor on every line.

const lineId = (file, line) => `file${file + 1}-line${line}`;

// The link to a [file, line], or null if the page does not hold that line.
const linkTo = (place) =>
  place && place[1] <= data.source[place[0]].lines.length ? `#${lineId(...place)}` : null;

const statementWord = new RegExp(
  "^(\\s*)(stages|discount|include|set|table|param|random|state|var|expr|constraint|hard|" +
    "minimize|maximize|check|risk|violation|label|unit)(?=\\s)",
);

function highlighted(line) {
  const [opening = "", indent, word] = statementWord.exec(line) ?? [];
  const rest = line.slice(opening.length);
  let [end, quoted] = [0, false];
  for (; end < rest.length && (quoted || rest[end] !== "#"); ++end) quoted = quoted !== (rest[end] === '"');
  return [
    indent,
    word && el("b", null, word),
    rest.slice(0, end),
    end < rest.length && el("i", null, rest.slice(end)),
  ];
}

function listingOf({ name, length, lines }, file) {
  const shown = lines.map((line, k) =>
    el(
      "div",
      { id: lineId(file, k + 1) },
      el("a", { href: `#${lineId(file, k + 1)}`, tabindex: -1 }, String(k + 1)),
      el("code", null, highlighted(line)),
    ),
  );
  return el(
    "details",
    { open: lines.length <= 400 },
    el("summary", null, name),
    lines.length > 0 && el("div", { class: "listing" }, shown),
    length === null && note("This file is left out: it is too large, or is not plain text."),
    length > lines.length &&
      note(
        `The last ${figure(length - lines.length)} of its ${counted(length, "line")} are left out, ` +
          "to keep the page small.",
      ),
  );
}

function sourceSection() {
  return {
    id: "source",
    label: "Model",
    title: "The model",
    body:
      data.source.length === 0
        ? empty("The model did not come from a file that could be read again.")
        : data.source.map(listingOf),
  };
}
