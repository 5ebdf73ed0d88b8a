// A chart's data as a CSV file.

// A text is quoted as RFC 4180 asks, and is never a formula to a spreadsheet.
function csvCell(value) {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = /^'*(\s*[=+\-@]|[\t\r])/.test(value) && !Number.isFinite(Number(value)) ? `'${value}` : value;
  return /[,;\t"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// `table()` gives the header, and then the rows.
function downloadButton(title, table) {
  const save = () => {
    const text = table()
      .map((row) => `${row.map(csvCell).join(",")}\n`)
      .join("");
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    const name = title.replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
    el("a", { href, download: `${name || "chart"}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };
  return el(
    "button",
    { type: "button", class: "download", "aria-label": `Download the data of ${title}`, onclick: save },
    "CSV",
  );
}

// The first cells of a table by stage.
const stageHeader = run.labels ? ["stage", "label"] : ["stage"];
const stageCells = (stage) => (run.labels ? [stage, run.labels[stage - 1]] : [stage]);

