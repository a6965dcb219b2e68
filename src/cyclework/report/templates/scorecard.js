const filters = document.getElementById("filters");
const rows = [...document.querySelectorAll("#scores tbody tr")];
const textOf = row => [row.dataset.key, ...[...row.cells].map(cell => cell.textContent)].join(" ");
const plain = text => text.toLowerCase().replaceAll("−", "-");
const texts = rows.map(row => plain(textOf(row)));

// A whole number is not sought inside another number.
const holds = (text, word) => /^\d+$/.test(word)
  ? new RegExp(`(?<!\\d|\\d\\.)${word}(?!\\.?\\d)`).test(text)
  : text.includes(word);

// A row is shown if it has the study, the verdict, and every word that is searched for.
function filterRows() {
  const { study, verdict, text, count } = filters.elements;
  const words = plain(text.value).split(/\s+/);
  rows.forEach((row, at) => {
    row.hidden = !(["", row.dataset.key.split(".")[0]].includes(study.value)
      && ["", row.dataset.verdict].includes(verdict.value)
      && words.every(word => holds(texts[at], word)));
  });
  for (const point of document.getElementById("points").children) {
    point.toggleAttribute("hidden", rows[point.dataset.row].hidden);
  }
  count.value = rows.filter(row => !row.hidden).length;
  document.getElementById("scorecard-rows").open = true;
}
filters.addEventListener("input", filterRows);
filters.addEventListener("submit", event => event.preventDefault());

// A study's appendix links to that study's rows.
const linked = new URLSearchParams(location.search).get("study");
if (linked) {
  filters.elements.study.value = linked;
  filterRows();
}
