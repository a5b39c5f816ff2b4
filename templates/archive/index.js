"use strict";
const element = (id) => document.getElementById(id);
const body = document.querySelector("tbody");
const collator = new Intl.Collator("uk", { numeric: true });

// Steel grades are typed with either alphabet's letters of the same shape, and numbers with either decimal sign.
const CYRILLIC = "авсенікмортх,", LATIN = "abcehikmoptx.";
const folded = (text) =>
  text.normalize("NFC").toLowerCase().replace(/[авсенікмортх,]/g, (sign) => LATIN[CYRILLIC.indexOf(sign)]).replace(/\s+/g, " ");
const rows = [...body.rows].map((row) => ({
  row,
  // A date is shown once, and found in its ISO form too.
  text: folded([...row.cells].slice(0, -1).map((cell) => cell.textContent).join(" ") + " " + row.cells[1].dataset.key),
}));

function filter() {
  const wanted = folded(element("search").value).trim();
  const eligible = rows.filter(({ row }) => !(element("current").checked && row.classList.contains("superseded")));
  // "steel 45" means that grade; only if no row has the whole phrase may its words stand apart.
  let found = eligible.filter(({ text }) => text.includes(wanted));
  if (!found.length) found = eligible.filter(({ text }) => wanted.split(" ").every((word) => text.includes(word)));
  const shown = new Set(found);
  for (const one of rows) one.row.hidden = !shown.has(one);
  element("shown").textContent = shown.size;
  element("nothing").hidden = shown.size > 0;
}

function sort(head) {
  const rising = head.getAttribute("aria-sort") !== "ascending";
  const key = ({ row }) => row.cells[head.cellIndex].dataset.key;
  const order = head.dataset.sort === "number" ? (a, b) => a - b : collator.compare;
  // Rows without a value stay last in both directions.
  rows.sort((a, b) => !key(a) - !key(b) || (rising ? 1 : -1) * order(key(a), key(b)));
  for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", rising ? "ascending" : "descending");
  for (const { row } of rows) body.append(row);
}

for (const head of document.querySelectorAll("th[data-sort]")) {
  const button = document.createElement("button");
  button.append(...head.childNodes);
  button.addEventListener("click", () => sort(head));
  head.append(button);
}
element("search").addEventListener("input", filter);
element("current").addEventListener("change", filter);
element("tools").hidden = false;
filter();
