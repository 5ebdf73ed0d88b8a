// Numbers and words as people read them.

const objective = run.maximize ? "earnings" : "cost";
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const series = (length, item) => Array.from({ length }, (_, k) => item(k));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// Signs as a book has them, in text that was written for a terminal.
const typeset = (text) => text.replace("+/-", "±").replace(/(^| )-(?=\d)/g, "$1−");

function figure(value, digits = 6) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  const text =
    size < 1e-4 || size >= 1e15
      ? value.toExponential(Math.min(digits, 6) - 1).replace(/\.?0*e/, "e")
      : value.toLocaleString("en-US", { maximumSignificantDigits: digits });
  return typeset(text);
}

// As the summary writes it: with all the digits of a large whole part. Only for numbers that came with them.
const exactFigure = (value) =>
  figure(value, Math.abs(value) >= 1e5 ? Math.floor(Math.log10(Math.abs(value))) + 1 : 6);

const counted = (number, noun) => `${figure(number, 15)} ${noun}${number === 1 ? "" : "s"}`;

// `2 (February)`, or the number alone if the model has no labels.
const stageName = (stage) => (run.labels?.[stage - 1] ? `${stage} (${run.labels[stage - 1]})` : String(stage));
const withUnit = (text, unit) => (unit ? `${text} (${unit})` : text);

function shortened(name, length) {
  const letters = [...name];
  if (letters.length <= length) return name;
  const head = Math.floor((length - 1) / 2);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - length).join("")}`;
}

// The least and greatest of the finite values, or null.
function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : null;
}

// Round values within the range, about `wanted` of them, with labels that share a unit and their decimals.
function ticksOf([low, high], wanted, whole) {
  const rough = (high - low) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(whole ? 1 : 0, power * [1, 2, 5, 10].find((factor) => factor * power >= rough / 1.4));
  const first = Math.ceil(low / step - 1e-6);
  const values = series(Math.floor(high / step + 1e-6) - first + 1, (k) => (first + k) * step);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const [unit, suffix] = [
    [1e12, "T"],
    [1e9, "B"],
    [1e6, "M"],
    [1e3, "k"],
  ].find(([unit]) => size >= Math.max(unit, 1e5) && step >= unit / 1000) ?? [1, ""];
  const decimals = clamp(-Math.floor(Math.log10(step / unit) + 1e-9), 0, 20);
  const label = (value) => {
    if (value === 0 || size < 1e-3 || size >= 1e15) return figure(value);
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return typeset((value / unit).toLocaleString("en-US", digits)) + suffix;
  };
  return values.map((value) => ({ value, label: label(value) }));
}

// The ticks of an axis of stages that is `width` pixels long: labels where the model has them, else numbers that
// are about `spacing` apart.
function stageTicks(range, width, spacing) {
  if (!run.labels) return ticksOf(range, Math.max(2, width / spacing), true);
  const names = run.labels.map((label, k) => shortened(label || String(k + 1), 16));
  const room = 16 + 7 * extent(names.map((name) => name.length))[1];
  const step = Math.ceil((room * (range[1] - range[0])) / width);
  return series(Math.ceil(run.stages / step), (k) => ({ value: 1 + k * step, label: names[k * step] }));
}

// A range with some air, which takes in zero when that costs little height.
function roomy(range) {
  let [low, high] = range ?? [0, 0];
  const size = Math.max(-low, high);
  if (size === 0) return [0, 1];
  if (high - low < 1e-9 * size) return low > 0 ? [0, 1.25 * high] : [1.25 * low, 0];
  if (low > 0 && low < 0.3 * high) low = 0;
  if (high < 0 && high > 0.3 * low) high = 0;
  const air = 0.06 * (high - low);
  return [low === 0 ? 0 : low - air, high === 0 ? 0 : high + air];
}
