// Puts the server's drawing of the plan on the page, and makes it answer to mouse and keys.

import { button, byId, fill, make } from "./dom.js";
import { enableDragging } from "./dragging.js";
import { askToPlan } from "./planning.js";
import { announce, choose, isRunning, state } from "./state.js";
import { count } from "./words.js";

const board = byId("board");
const all = (selector, within = board) => [...within.querySelectorAll(selector)];
const workerAt = (element) => element.closest("[data-worker]")?.dataset.worker ?? null;

let drawnFor = ""; // the rota and day on show

export function drawBoard() {
  const { days, planned, pinned, changes } = state.review;
  const tab = (label, day) =>
    Object.assign(button(label, () => choose(null, day)), { ariaPressed: String(day === state.day) });
  fill("tabs", planned && days.length > 1 && [tab("All days", null), days.map(tab)]);
  byId("zooming").hidden = !planned || (days.length > 1 && state.day === null);
  if (!planned) return fill("board", invitation());

  keepingPlace(() => {
    board.innerHTML = state.drawing; // the view has escaped all of the planner's text
    announce("wsrp-drawn");
    const changed = new Set(changes.map(({ visit }) => visit));
    for (const bar of all("[data-visit]")) {
      const isPinned = pinned.includes(bar.dataset.visit);
      bar.classList.toggle("pinned", isPinned);
      bar.classList.toggle("changed", changed.has(bar.dataset.visit));
      bar.role = "button";
      bar.ariaLabel = `${bar.title}${isPinned ? "\nPinned" : ""}`;
      // Tab goes from worker to worker, and the arrows from there to their visits.
      bar.tabIndex = workerAt(bar) === null ? 0 : -1;
    }
    all(".timeline .legend")[0]?.lastElementChild.before(
      make("span", make("i.visit.pinned"), "pinned"),
      changed.size ? make("span", make("i.visit.changed"), "changed") : "");
    markSelected();
  });
}

/** A new drawing of the same day keeps the scrolling, the focus and what was being looked for. */
function keepingPlace(draw) {
  const isSameDay = drawnFor === `${state.rota} ${state.day}`;
  const scrolled = all(".rows").map((rows) => [rows.scrollLeft, rows.scrollTop]);
  const wanted = board.querySelector(".find")?.value;
  const focused = board.contains(document.activeElement) ? document.activeElement : null;
  draw();
  drawnFor = `${state.rota} ${state.day}`;
  if (!isSameDay) return;
  const find = board.querySelector(".find");
  if (find && wanted) Object.assign(find, { value: wanted }).dispatchEvent(new Event("input"));
  all(".rows").forEach((rows, index) => rows.scrollTo(...(scrolled[index] ?? [0, 0])));
  if (focused?.matches(".find")) find?.focus();
  else if (focused) focusSelected();
}

function invitation() {
  const { visit_count: visits, workers, days } = state.review;
  const sizes = `${count(visits, "visit")} and ${count(workers.length, "carer")}, on ${count(days.length, "day")}`;
  const carer = ({ id, label }) => button(label, () => choose({ worker: id }));
  return make("section.invitation",
    make("h2", sizes),
    isRunning(state.search) ? make("p", "The plan will appear here.") : [
      make("p", button("Plan these visits", askToPlan, ".primary")),
      make("p.aside", "Is anyone away? Choose them first."),
      make("p.carers", workers.map(carer)),
    ]);
}

export function markSelected({ reveal = false } = {}) {
  const { visit, worker } = state.selected ?? {};
  for (const bar of all("[data-visit]")) bar.classList.toggle("selected", bar.dataset.visit === visit);
  for (const row of all("[data-worker]")) row.classList.toggle("selected", !visit && row.dataset.worker === worker);
  if (reveal) selectedElement()?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function selectedElement() {
  const marked = all(".selected");
  return marked.find((element) => workerAt(element) === state.selected.worker) ?? marked[0];
}

export function focusSelected() {
  const element = selectedElement();
  (element?.querySelector("a") ?? element)?.focus({ preventScroll: true });
}

function activate(target) {
  const [bar, dayCell, worker] = [target.closest("[data-visit]"), target.closest("[data-day]"), workerAt(target)];
  if (bar) choose({ visit: bar.dataset.visit, worker });
  else if (dayCell) choose(worker === null ? null : { worker }, Number(dayCell.dataset.day));
  else if (worker !== null && target.closest("a, th")) choose({ worker });
}

/** The worker's name or the visit that an arrow key leads to. */
function neighbour(element, key) {
  const stops = (row) => all("a, [data-visit]", row);
  const row = element.closest(".row");
  const step = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
  if (key === "ArrowLeft" || key === "ArrowRight") return stops(row)[stops(row).indexOf(element) + step];
  const rows = all(".row:not(.hours, [hidden])");
  const next = rows[rows.indexOf(row) + step];
  const distance = (other) => Math.abs(other.getBoundingClientRect().left - element.getBoundingClientRect().left);
  return next && stops(next).sort((a, b) => distance(a) - distance(b))[0];
}

board.addEventListener("click", (event) => {
  if (event.target.closest("a")) event.preventDefault();
  activate(event.target);
});
board.addEventListener("keydown", (event) => {
  if (!event.target.closest(".row")) return;
  if (event.key.startsWith("Arrow")) neighbour(event.target, event.key)?.focus();
  else if (event.key === "Enter" || event.key === " ") activate(event.target);
  else return;
  event.preventDefault();
});
byId("zoom").addEventListener("input", ({ target }) => board.style.setProperty("--zoom", target.value));
enableDragging(board);
