"use strict";
const all = (selector, inside = document) => [...inside.querySelectorAll(selector)];
const [search, size, tally, contents] = ["search", "size", "status", "contents"].map(id => document.getElementById(id));
const phone = matchMedia("(max-width: 50em)");
const [main, results] = ["top", "results"].map(id => document.getElementById(id));
const MOST_RESULTS = 10, LONGEST_PHRASE = 4;
// Words and ranks are as in spcfactors/catalogue/searching.py, which also wrote each entry's terms.
const wordsOf = text => text.normalize("NFKC").toLowerCase().replace(/\u0304/g, " bar ").replace(/\*/g, " star ")
  .replace(/['’]s/g, "").match(/\d+\.\d+|[\p{L}\p{N}]+/gu) ?? [];
const singular = word => word.length > 3 && /[^s]s$/.test(word) ? word.slice(0, -1) : word;

const entries = all("article").map(article => {
  const pairs = article.dataset.terms.split(" ").map(pair => pair.split(":"));
  const terms = new Map(pairs.map(([term, weight]) => [term, Number(weight ?? main.dataset.passing)]));
  return {article, terms, home: article.parentNode, link: document.querySelector(`nav a[href="#${article.id}"]`)};
});
const counts = new Map();
for (const {terms} of entries) for (const term of terms.keys()) counts.set(term, (counts.get(term) ?? 0) + 1);

// The entries that match, the best first. Each term that matches adds its rarity among the entries.
function ranked(query) {
  const words = wordsOf(query).map(singular), wanted = new Set();
  words.forEach((word, start) => {
    for (let length = 1; length <= LONGEST_PHRASE; length++) wanted.add(words.slice(start, start + length).join(""));
    // A word that is still being typed stands for the shortest term that starts with it.
    if (word.length > 2 && !counts.has(word)) {
      wanted.add([...counts.keys()].filter(term => term.startsWith(word)).sort((a, b) => a.length - b.length)[0]);
    }
  });
  const known = [...wanted].filter(term => counts.has(term));
  const score = ({terms}) =>
    known.reduce((sum, term) => sum + (terms.get(term) ?? 0) * Math.log(1 + entries.length / counts.get(term)) ** 2, 0);
  const scored = entries.map(entry => [score(entry), entry]).sort((a, b) => b[0] - a[0]);
  const least = main.dataset.least * scored[0][0];
  return scored.filter(([its]) => its > 0 && its >= least).slice(0, MOST_RESULTS).map(([, entry]) => entry);
}

function statusOf(isSearch, found, sized, text, n) {
  if (text && !n) return "A size is a whole number, such as 5.";
  if (isSearch && !found.length) return "Nothing matches. Try another word.";
  const command = ({article}) => article.querySelector(".tools code")?.textContent ?? "";
  const isIndividuals = entry => / -c imr| --chart i\b/.test(command(entry));
  const sentences = isSearch ? [`${found.length} found, the best first.`] : [];
  if (n && n !== "2" && (isSearch ? found.slice(0, 3).some(isIndividuals) : sized.some(({terms}) => terms.has("e2")))) {
    sentences.push("An individuals chart takes its factors at n = 2, however many observations there are.");
    if (isSearch) return sentences.join(" ");
  }
  if (sized.length) sentences.push(`Tables that have n = ${n}: ${sized.length}.`);
  else if (n) {
    sentences.push(`No table here has n = ${n}.`);
    const takesSizes = entry => entry.hasSizes && !isIndividuals(entry) && / -n |^spcfactors factors/.test(command(entry));
    if (isSearch && takesSizes(found[0])) sentences.push(`Try the command under the first table with -n ${n}.`);
  }
  return sentences.join(" ");
}

// A search shows its matches in order, and marks a size in them. A size alone keeps the tables that have it, if any does.
function show() {
  const isSearch = wordsOf(search.value).length > 0, found = isSearch ? ranked(search.value) : entries;
  const text = size.value.trim() || (search.value.match(/\bn\s*=?\s*(\d+)(?![.\d])/i)?.[1] ?? "");
  const n = /^0*[1-9]\d*$/.test(text) ? text.replace(/^0+/, "") : "";
  for (const cell of all(".chosen")) cell.classList.remove("chosen");
  for (const entry of entries) Object.assign(entry, showSize(entry.article, n));
  const sized = found.filter(entry => entry.hasThisSize), shown = sized.length && !isSearch ? sized : found;
  for (const entry of entries) entry.article.hidden = entry.link.parentNode.hidden = !shown.includes(entry);
  if (results.querySelector("article")) for (const {article, home} of entries) home.append(article);
  if (isSearch) results.append(...found.map(({article}) => article));
  results.hidden = !isSearch;
  main.querySelector(":scope > p").hidden = isSearch;
  for (const group of all("nav details")) {
    group.hidden = !group.querySelector("li:not([hidden])");
    document.getElementById(group.dataset.part).hidden = group.hidden || isSearch;
    group.open = isSearch;
  }
  tally.value = statusOf(isSearch, found, sized, text, n);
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

// Returns whether the entry has this n, and whether it has any.
function showSize(article, n) {
  const tables = all("figure.spcfactors table", article), found = tables.map(table => bringForward(table, n));
  tables.forEach((table, k) => table.parentNode.hidden = found.includes(true) && found[k] === false);
  return {hasThisSize: found.includes(true), hasSizes: found.some(it => it !== null)};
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
// What the last key did: "" after a link or Back, and otherwise "adding" or "removing".
let lastEdit = "";

function typed() {
  const [was, now] = [history.state ?? {search: "", size: ""}, view()];
  const [isAdding, isRemoving] = [[now, was], [was, now]].map(([a, b]) => a.search.startsWith(b.search) && a.size.startsWith(b.size));
  // A new search starts when the last one begins to be removed, or is replaced whole.
  const goesOn = lastEdit && (isAdding || (isRemoving && lastEdit === "removing"));
  history[goesOn ? "replaceState" : "pushState"](now, "", location.href.split("#")[0]);
  lastEdit = isRemoving ? "removing" : "adding";
  show();
  scrollTo(0, 0);
}

function restore(state) {
  const target = document.getElementById(location.hash.slice(1));
  lastEdit = "";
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

// Where the browser allows no copying, the command is left selected.
async function copy(button) {
  const code = button.nextElementSibling;
  getSelection().selectAllChildren(code);
  const isCopied = await navigator.clipboard?.writeText(code.textContent).then(() => true, () => false);
  button.textContent = isCopied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  setTimeout(() => button.textContent = "Copy", 2000);
}

search.form.hidden = false;
contents.open = !phone.matches;
for (const button of all(".tools button")) {
  button.hidden = false;
  button.addEventListener("click", () => button.matches(".copy") ? copy(button) : printAlone(button.closest("article")));
}
restore(history.state);
addEventListener("popstate", event => restore(event.state));
addEventListener("resize", pinKeys);
search.form.addEventListener("input", typed);
search.form.addEventListener("keydown", event => {
  if (event.key === "Enter") main.querySelector("article:not([hidden])")?.focus();
});
contents.addEventListener("click", event => { if (phone.matches && event.target.closest("a")) contents.open = false; });
document.addEventListener("keydown", event => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    search.select();
  }
});
