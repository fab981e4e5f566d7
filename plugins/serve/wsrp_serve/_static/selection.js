// The panel on the visit or the worker that is selected.

import { get } from "./api.js";
import { focusSelected } from "./board.js";
import { button, byId, fill, make, select } from "./dom.js";
import { askAbsent, askMissed, propose, save } from "./editing.js";
import { choose, isEditable, labelOf, state, workerOf } from "./state.js";
import { clock, count, minutesIn, signed, TIME_FIELD, withoutFlags } from "./words.js";

const MOST_ALTERNATIVES = 5;

export async function drawSelected({ focus = false } = {}) {
  const { selected, path } = state;
  const hadFocus = byId("selected").contains(document.activeElement);
  if (!selected) return fill("selected");
  if (selected.visit) {
    const query = new URLSearchParams({ visit: selected.visit });
    const found = await get(`${path}/explain?${query}`).catch((error) => {
      if (error.status !== 422) throw error; // otherwise, the visit has been cancelled
    });
    if (selected !== state.selected || path !== state.path) return;
    fill("selected", found && visitPanel(found, selected.worker));
  } else {
    fill("selected", workerOf(selected.worker) && workerPanel(workerOf(selected.worker)));
  }
  if (focus || hadFocus) byId("selected").focus();
}

function close() {
  focusSelected();
  choose(null);
}

function heading(text) {
  return make("h2", text, Object.assign(button("✕", close, ".link"), { ariaLabel: "Close" }));
}

function callouts(isAbout) {
  return state.review.attention.filter(isAbout).map(({ hard, message }) =>
    make(`p.callout.${hard ? "hard" : "soft"}`, withoutFlags(message)));
}

function visitPanel(found, clicked) {
  const { visit, start, window, workers } = found;
  const isPinned = state.review.pinned.includes(visit);
  const day = state.review.days.length > 1 ? `${state.review.days[found.day]} ` : "";
  const facts = [
    `${day}${clock(start)}–${clock(start + found.duration)}`,
    window && `window ${window.map(clock).join("–")}`,
    found.type,
    found.address,
    found.skills.length && `needs ${found.skills.join(", ")}`,
  ];
  const team = workers.map((worker) => button(labelOf(worker), () => choose({ worker }), ".link"));
  const canMove = isEditable() && !found.begun;
  const leaver = workers.includes(clicked) ? clicked : found.missing ? null : workers[0];
  return [
    heading(found.title),
    make("p", facts.filter(Boolean).join(" · ")),
    found.notes && make("p.note", found.notes),
    make("p.team", "With", team, found.missing > 0 && make("b.cross", `${count(found.missing, "carer")} missing`)),
    callouts((concern) => concern.visit === visit && concern.kind !== "unassigned"),
    make("p", found.reason),
    canMove && [alternatives(found), moveForm(found, leaver)],
    isEditable() && make("footer", visitButtons(found, isPinned)),
    obstacles(found),
  ];
}

function visitButtons({ visit, workers, begun }, isPinned) {
  const isInDoubt = state.review.attention.some((c) => c.visit === visit && c.kind === "unconfirmed");
  return [
    isPinned && button("Unpin", () => save({ kind: "unpin", visit })),
    !isPinned && !begun && workers.length > 0 && button("Pin", () => save({ kind: "pin", visit })),
    isInDoubt && button("It was made", () => save({ kind: "made", visit })),
    button("It was missed", () => askMissed(visit)),
    button("Cancel visit", () => propose({ kind: "cancel", visit })),
  ];
}

function alternatives({ visit, alternatives: others, window }) {
  const rows = others.slice(0, MOST_ALTERNATIVES).map(({ worker, replaces, start, total }) => {
    const give = () => propose({ kind: "move", visit, to: worker, instead_of: replaces });
    return make("tr",
      make("td", button(labelOf(worker), give, ".link")),
      make("td.time", window && clock(start)),
      make("td.number", signed(total)));
  });
  const head = make("tr", make("th", "Best other carers"), make("th"), make("th.number", "Cost"));
  return rows.length > 0 && make("table.alternatives", head, rows);
}

/** All that dragging does, for the keyboard. It can also change the start within a window. */
function moveForm({ visit, workers, window }, leaver) {
  const others = state.review.workers.filter(({ id }) => !workers.includes(id) || (window && id === leaver));
  const options = others.map(({ id, label }) => [id, label]);
  const to = Object.assign(select(leaver ? [...options, ["", "nobody"]] : options), { ariaLabel: "Give it to" });
  const start = make("input", { ...TIME_FIELD, placeholder: "start", ariaLabel: "Start" });
  function onsubmit(event) {
    event.preventDefault();
    propose({ kind: "move", visit, to: to.value || null, instead_of: leaver, start: minutesIn(start.value) });
  }
  const label = workers.length > 1 && leaver ? `In place of ${labelOf(leaver)}, give it to` : "Give it to";
  return make("form.field", { onsubmit }, make("span", label), make("span.pair", to, window && start, make("button", "Try")));
}

function obstacles(found) {
  const items = Object.entries(found.obstacles).map(([worker, messages]) =>
    make("li", make("b", labelOf(worker)), ` ${messages.join("; ")}`));
  return items.length > 0 && make("details", make("summary", `Who cannot, and why (${items.length})`), make("ul", items));
}

function workerPanel({ id, label, skills, absent_days: away }) {
  const { days } = state.review;
  const isWeek = days.length > 1;
  const back = () => save({ kind: "back", worker: id, day: state.day });
  const backLabel = state.day === null ? "Is back" : `Is back from ${days[state.day]}`;
  return [
    heading(label),
    make("p", skills.length ? `Skills: ${skills.join(", ")}.` : "No skills are listed."),
    away.length > 0 && make("p.callout.soft", isWeek ? `Absent on ${away.map((day) => days[day]).join(", ")}.` : "Absent."),
    callouts((concern) => concern.worker === id && !concern.visit),
    isEditable() && make("footer",
      away.length < days.length && button("Mark absent", () => askAbsent(id)),
      away.length > 0 && button(backLabel, back)),
  ];
}

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && event.target.closest("#selected")) close();
});
