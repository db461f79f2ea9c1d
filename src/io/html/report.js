// Steps through the lines of each explanation, and lights up their state, step and subformula.
"use strict";

/** @type {(section: Element) => HTMLElement[]} */
const linesOf = (section) => [...section.querySelectorAll("li[data-line]")];

/**
 * Scrolls a pane, and never the page, until `element` shows.
 * @type {(pane: Element, element: Element | null | undefined) => void}
 */
function reveal(pane, element) {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const room = Math.min(60, outer.height / 4);
  pane.scrollTop += Math.min(inner.top - outer.top - room, Math.max(0, inner.bottom - outer.bottom + room));
  pane.scrollLeft += Math.min(inner.left - outer.left, Math.max(0, inner.right - outer.right));
}

/** @type {(section: Element, line: HTMLElement) => void} */
function light(section, line) {
  const { from, to, state, step } = line.dataset;
  const pieces = [...section.querySelectorAll(".formula span")].slice(Number(from), Number(to));
  const [node, edge] = [`[data-node="${state}"]`, `[data-edge="${step}"]`].map((part) => section.querySelector(part));
  section.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  [line, node, edge, ...pieces].forEach((element) => element?.classList.add("lit"));
  reveal(section.querySelector("ol"), line);
  reveal(section.querySelector(".formula"), pieces[0]);
  reveal(section.querySelector("figure div"), node);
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
  light(section, linesOf(section)[0]);
  section.addEventListener("click", ({ target }) => {
    const [line, button] = ["li[data-line]", "button"].map((kind) => target.closest(kind));
    if (line) light(section, line);
    if (button) move(section, Number(button.dataset.by));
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
