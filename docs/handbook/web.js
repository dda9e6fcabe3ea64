"use strict";
const all = (selector, inside = document) => [...inside.querySelectorAll(selector)];
const [search, size, tally, contents] = ["search", "size", "status", "contents"].map(id => document.getElementById(id));
const phone = matchMedia("(max-width: 50em)");
const wordsOf = text => text.normalize("NFKC").toLowerCase().replace(/_(?=\d)/g, "").match(/[\p{L}\p{N}]+/gu) ?? [];

const entries = all("article").map(article => {
  const link = document.querySelector(`nav a[href="#${article.id}"]`);
  const headers = all("thead th", article).map(cell => cell.textContent).filter(text => /\p{L}/u.test(text));
  const command = article.querySelector(".tools code")?.textContent.replace(/[\d.:,]+(?=\s|$)/g, m => m.length < 2 ? m : "");
  const part = article.parentNode.querySelector("h2").textContent;
  return {article, link, words: wordsOf([link.textContent, article.dataset.symbols, command, part, ...headers].join(" "))};
});

function showMatches() {
  const wanted = wordsOf(search.value);
  // A word of one or two letters is a symbol, and must match whole.
  const fits = (word, start) => start.length > 2 ? word.startsWith(start) : word === start;
  for (const {article, link, words} of entries) {
    article.hidden = link.parentNode.hidden = !wanted.every(start => words.some(word => fits(word, start)));
  }
  for (const group of all("nav details")) {
    group.hidden = document.getElementById(group.dataset.part).hidden = !group.querySelector("li:not([hidden])");
    group.open = wanted.length > 0;
  }
  const count = entries.filter(({article}) => !article.hidden).length;
  tally.value = wanted.length ? `${count || "None"} of ${entries.length} found` : "";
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

function showSize() {
  const n = size.value.trim();
  for (const cell of all(".chosen")) cell.classList.remove("chosen");
  for (const note of all(".absent")) note.remove();
  for (const figure of all("figure.spcfactors")) {
    const tables = all("table", figure), found = tables.map(table => bringForward(table, n));
    tables.forEach((table, k) => table.parentNode.hidden = found.includes(true) && found[k] === false);
    if (n && found.includes(false) && !found.includes(true)) {
      const textContent = `This table has no n = ${n}; its command can print it.`;
      figure.firstElementChild.after(Object.assign(document.createElement("p"), {className: "absent", textContent}));
    }
  }
}

// Rows that come and go above would carry the reader away from the table in view.
function keepingPlace(change) {
  const seen = entries.find(({article}) => !article.hidden && article.getBoundingClientRect().bottom > innerHeight / 4);
  const top = seen?.article.getBoundingClientRect().top;
  change();
  if (seen && scrollY) scrollBy(0, seen.article.getBoundingClientRect().top - Math.max(top, phone.matches ? 130 : 10));
}

search.form.hidden = false;
contents.open = !phone.matches;
search.addEventListener("input", () => { showMatches(); scrollTo(0, 0); });
size.addEventListener("input", () => keepingPlace(showSize));
search.form.addEventListener("keydown", event => {
  if (event.key === "Enter" && event.target === search) entries.find(({article}) => !article.hidden)?.article.focus();
});
contents.addEventListener("click", event => { if (phone.matches && event.target.closest("a")) contents.open = false; });
document.addEventListener("keydown", event => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    search.select();
  }
});
