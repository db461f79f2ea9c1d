// Steps through the lines of each explanation, and lights up their state, step, subformula and source.
"use strict";

/** @type {(section: Element) => HTMLElement[]} */
const linesOf = (section) => [...section.querySelectorAll("li[data-line]")];

/** @type {(list: string | undefined) => number[]} */
const numbersIn = (list) => (list ? list.split(" ").map(Number) : []);

/**
 * Scrolls a pane, and never the page, until `element` shows.
 * @type {(pane: Element, element: Element | null | undefined) => void}
 */
function reveal(pane, element) {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const heading = pane.querySelector(".names, .heading:not([hidden])")?.offsetHeight ?? 0;
  const room = Math.min(90, (outer.height - heading) / 3);
  pane.scrollTop += Math.min(inner.top - outer.top - heading - room, Math.max(0, inner.bottom - outer.bottom + room));
  pane.scrollLeft += Math.min(inner.left - outer.left, Math.max(0, inner.right - outer.right));
}

/**
 * Each line names the rows that replace others, so all lines up to this one are gone through.
 * @type {(section: Element, line: HTMLElement) => void}
 */
function showState(section, line) {
  const pane = section.querySelector(".state");
  if (!pane) return;
  const rows = new Map([...pane.querySelectorAll("tr")].map((row) => [Number(row.dataset.row), row]));
  const inSlot = new Map();
  for (const earlier of linesOf(section)) {
    for (const number of numbersIn(earlier.dataset.rows)) inSlot.set(rows.get(number).dataset.slot, number);
    if (earlier === line) break;
  }
  for (const [number, row] of rows) row.hidden = inSlot.get(row.dataset.slot) !== number;
  const moved = [...pane.querySelectorAll(".moved:not([hidden])")];
  reveal(pane, moved.at(-1));
  reveal(pane, moved[0]);
}

/** @type {(section: Element, line: HTMLElement) => void} */
function lightSource(section, line) {
  const pane = section.querySelector(".source");
  if (!pane) return;
  const lines = numbersIn(line.dataset.source).map((number) => pane.querySelector(`[data-number="${number}"]`));
  lines.forEach((element) => element?.classList.add("lit"));
  reveal(pane, lines.at(-1));
  reveal(pane, lines[0]);
}

/**
 * The chart shows the way to the line, and the rest of its case.
 * @type {(section: Element, line: HTMLElement) => void}
 */
function lightChart(section, line) {
  const pane = section.querySelector(".chart");
  if (!pane) return;
  const previous = new Map(linesOf(section).map(({ dataset }) => [dataset.line, dataset.previous]));
  const path = new Set();
  for (let index = line.dataset.line; index; index = previous.get(index)) path.add(index);
  for (const row of pane.querySelectorAll("[data-case]")) {
    row.hidden = row.dataset.case !== line.dataset.case && !path.has(row.dataset.of);
  }
  const row = pane.querySelector(`[data-of="${line.dataset.line}"]`);
  row?.classList.add("lit");
  reveal(pane, row?.querySelector("code span, em"));
  reveal(pane, row?.querySelector("i"));
}

/** @type {(section: Element, line: HTMLElement) => void} */
function light(section, line) {
  const { from, to, state, step } = line.dataset;
  const pieces = [...section.querySelectorAll(".formula span")].slice(Number(from), Number(to));
  const [node, edge] = [`[data-node="${state}"]`, `[data-edge="${step}"]`].map((part) => section.querySelector(part));
  section.querySelector("[aria-current]")?.removeAttribute("aria-current");
  line.setAttribute("aria-current", "step");
  section.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  [line, node, edge, ...pieces].forEach((element) => element?.classList.add("lit"));
  showState(section, line);
  lightSource(section, line);
  lightChart(section, line);
  reveal(section.querySelector("ol"), line);
  reveal(section.querySelector(".formula"), pieces[0]);
  reveal(section.querySelector(".graph"), node);
}

/** @type {(section: Element, tab: HTMLElement) => void} */
function showView(section, tab) {
  for (const other of section.querySelectorAll("[data-show]")) other.setAttribute("aria-pressed", other === tab);
  for (const view of section.querySelectorAll("[data-view]")) view.hidden = view.dataset.view !== tab.dataset.show;
  light(section, section.querySelector("li.lit"));
}

/**
 * A step on from the end of a lasso goes round again.
 * @type {(section: Element, by: number) => void}
 */
function move(section, by) {
  const lines = linesOf(section);
  const place = lines.findIndex((line) => line.classList.contains("lit"));
  const again = by === 1 && place === lines.length - 1 && lines.find((line) => line.dataset.line === lines[place].dataset.again);
  light(section, again || lines[Math.max(0, Math.min(lines.length - 1, place + by))]);
}

/** @type {Element[]} */
const sections = [...document.querySelectorAll("section")].filter((section) => linesOf(section).length > 0);

for (const section of sections) {
  section.querySelector(".source")?.append(document.querySelector("#source").content.cloneNode(true));
  const lanes = section.querySelector(".lanes");
  lanes?.style.setProperty("--lanes", Number(lanes.dataset.lanes));
  light(section, linesOf(section)[0]);
  section.addEventListener("click", ({ target }) => {
    const [line, row, button, tab] = ["[data-line]", "[data-of]", "[data-by]", "[data-show]"].map((kind) => target.closest(kind));
    if (line) light(section, line);
    if (row) light(section, section.querySelector(`[data-line="${row.dataset.of}"]`));
    if (button) move(section, Number(button.dataset.by));
    if (tab) showView(section, tab);
  });
}

// Left and right act on the section in view. The other keys scroll the page, unless a list has the focus.
document.addEventListener("keydown", (event) => {
  const inList = document.activeElement?.matches("ol") ? { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity } : {};
  const by = { ArrowLeft: -1, ArrowRight: 1, ...inList }[event.key];
  const inView = sections.filter((section) => {
    const { top, bottom } = section.getBoundingClientRect();
    return bottom > 80 && top < innerHeight;
  });
  const section = inView.find((section) => section.contains(document.activeElement)) ?? inView[0];
  if (by && section && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    move(section, by);
  }
});
