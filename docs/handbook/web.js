"use strict";
const all = (selector, inside = document) => [...inside.querySelectorAll(selector)];
const [search, size, tally, contents] = ["search", "size", "status", "contents"].map(id => document.getElementById(id));
const phone = matchMedia("(max-width: 50em)");
// A word keeps its inner marks, so that 2.66, I-MR and R&R are each one. Of those, only a decimal point counts.
const compounds = text => text.normalize("NFKC").toLowerCase().replace(/\u0304/g, "bar").match(/[\p{L}\p{N}]+(?:[-&_.=/][\p{L}\p{N}]+)*/gu) ?? [];
const joined = word => word.replace(/[-&_=/]|\.(?!\d)/g, "");
const wordsOf = text => compounds(text).flatMap(word => [joined(word), ...word.split(/[-&_=/]/)]);

const entries = all("article").map(article => {
  const link = document.querySelector(`nav a[href="#${article.id}"]`);
  const headers = all("thead th", article).map(cell => cell.textContent).filter(text => /\p{L}/u.test(text));
  const command = article.querySelector(".tools code")?.textContent.replace(/[\d.:,]+(?=\s|$)/g, m => m.length < 2 ? m : "");
  const part = article.parentNode.querySelector("h2").textContent;
  const prose = article.id.startsWith("text-") ? all("p, li, h3, th, td", article).map(piece => piece.textContent) : [];
  const words = new Set(wordsOf([link.textContent, article.dataset.symbols, command, part, ...headers, ...prose].join(" ")));
  return {article, link, words: [...words]};
});

// Show the entries that have every word. Of those, a size keeps the tables that have it, if any does.
function show() {
  const wanted = compounds(search.value).map(joined);
  // A word of one or two letters is a symbol, and must match whole.
  const fits = (word, start) => start.length > 2 ? word.startsWith(start) : word === start;
  const found = entries.filter(({words}) => wanted.every(start => words.some(word => fits(word, start))));
  const text = size.value.trim(), n = /^0*[1-9]\d*$/.test(text) ? text.replace(/^0+/, "") : "";
  for (const cell of all(".chosen")) cell.classList.remove("chosen");
  const sized = entries.filter(({article}) => showSize(article, n)).filter(entry => found.includes(entry));
  const shown = sized.length ? sized : found;
  for (const entry of entries) entry.article.hidden = entry.link.parentNode.hidden = !shown.includes(entry);
  for (const group of all("nav details")) {
    group.hidden = document.getElementById(group.dataset.part).hidden = !group.querySelector("li:not([hidden])");
    group.open = wanted.length > 0;
  }
  if (text && !n) tally.value = "A size is a whole number, such as 5.";
  else if (sized.length) tally.value = `${sized.length} of ${entries.length} found, with n = ${n}`;
  else if (n && found.length) tally.value = `No table here has n = ${n}. Each one's command can print it, with -n ${n}.`;
  else tally.value = wanted.length ? `${found.length || "None"} of ${entries.length} found` : "";
  pinKeys();
}

// The header as a grid, with each cell in every place that it spans.
function headerOf(table) {
  const grid = [...table.tHead.rows].map(() => []);
  [...table.tHead.rows].forEach((row, down) => {
    for (const cell of row.cells) {
      let start = 0;
      while (grid[down][start]) start++;
      for (const line of grid.slice(down, down + cell.rowSpan)) {
        for (let k = 0; k < cell.colSpan; k++) line[start + k] = cell;
      }
    }
  });
  return grid;
}

// n may run down a table, run across it, or name a panel. Returns whether the table has this n, or null if it has no n.
function bringForward(table, n) {
  const grid = headerOf(table), rows = [...table.tBodies[0].rows];
  const isSize = cell => cell?.textContent === "n";
  const down = grid.at(-1).findIndex(isSize);
  if (down >= 0) {
    const chosen = rows.filter(row => row.cells[down].textContent === n);
    for (const row of rows) {
      row.classList.toggle("chosen", chosen.includes(row));
      row.hidden = chosen.length > 0 && !chosen.includes(row);
    }
    return chosen.length > 0;
  }
  const over = grid.findIndex(line => line.some(isSize));
  if (over >= 0) {
    const columns = [...grid[over].keys()].filter(k => isSize(grid[over][k]) && grid[over + 1][k].textContent === n);
    for (const k of columns) {
      for (const cell of [grid[over + 1][k], ...rows.map(row => row.cells[k])]) cell.classList.add("chosen");
    }
    if (columns.length) table.parentNode.scrollLeft = grid[over + 1][columns[0]].offsetLeft - 120;
    return columns.length > 0;
  }
  const named = table.caption?.textContent.match(/\bn = (\d+)/);
  return named ? named[1] === n : null;
}

// Returns whether the entry has this n.
function showSize(article, n) {
  const tables = all("figure.spcfactors table", article), found = tables.map(table => bringForward(table, n));
  tables.forEach((table, k) => table.parentNode.hidden = found.includes(true) && found[k] === false);
  return found.includes(true);
}

// Each column of keys stays where it is as the table scrolls, which needs the widths of those before it.
function pinKeys() {
  const tables = all("article:not([hidden]) .spcfactors table:has(tbody th)");
  // All are measured before any is changed, so that the page is laid out once.
  const widths = tables.map(table => all("tbody tr:not([hidden])", table)[0]).map(row => all("th", row).map(cell => cell.offsetWidth));
  tables.forEach((table, at) => {
    const edges = widths[at].map((_, k) => widths[at].slice(0, k + 1).reduce((sum, width) => sum + width));
    edges.forEach((edge, k) => table.style.setProperty(`--key${k + 2}`, `${edge}px`));
    table.style.setProperty("--keys", `${edges.at(-1)}px`);
    [...table.tHead.rows[0].cells].slice(0, edges.length).forEach(cell => cell.classList.add("corner"));
  });
}

// The history has one entry for each search, however many keys it took, and one for each link that was followed.
const view = () => ({search: search.value, size: size.value});
let isTyping = false;

function typed() {
  history[isTyping ? "replaceState" : "pushState"](view(), "", location.href.split("#")[0]);
  isTyping = true;
  show();
  scrollTo(0, 0);
}

function restore(state) {
  const target = document.getElementById(location.hash.slice(1));
  isTyping = false;
  // A link that was just followed has no state yet. It keeps the search, unless that hides its table.
  ({search: search.value, size: size.value} = state ?? (target?.hidden ? {search: "", size: ""} : view()));
  history.replaceState(view(), "");
  show();
  if (!state) target?.scrollIntoView();
}

function printAlone(article) {
  article.classList.add("printed");
  addEventListener("afterprint", () => article.classList.remove("printed"), {once: true});
  print();
}

search.form.hidden = false;
contents.open = !phone.matches;
for (const button of all(".tools button")) {
  button.hidden = false;
  button.addEventListener("click", () => printAlone(button.closest("article")));
}
restore(history.state);
addEventListener("popstate", event => restore(event.state));
addEventListener("resize", pinKeys);
search.form.addEventListener("input", typed);
search.form.addEventListener("keydown", event => {
  if (event.key === "Enter") entries.find(({article}) => !article.hidden)?.article.focus();
});
contents.addEventListener("click", event => { if (phone.matches && event.target.closest("a")) contents.open = false; });
document.addEventListener("keydown", event => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    search.select();
  }
});
