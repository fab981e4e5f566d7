// The bar at the top: undo, history and downloads.

import { download, post } from "./api.js";
import { ask, button, byId, closeDialog, isAsking, make, notify, whenClicked } from "./dom.js";
import { showStart } from "./opening.js";
import { askToPlan } from "./planning.js";
import { isEditable, open, pathOf, refresh, state, version } from "./state.js";
import { moment } from "./words.js";

const FORMATS = {
  xlsx: ["Workbook", "the rota, what needs attention, hours, and a sheet for each carer"],
  html: ["Page", "works offline, and prints a sheet for each carer"],
  csv: ["CSV", "the rota alone"],
  handouts: ["Handouts", "each carer's own page, and their calendar if the visits have dates"],
  ics: ["Calendar", "all visits, for the office"],
  json: ["JSON", "for other programs"],
};

export function drawTools() {
  const { name, number, undo_to: undoTo } = version();
  document.title = `${name} – wsrp`;
  byId("name").textContent = name;
  byId("saved").textContent = isEditable() ? `Version ${number}, saved` : "A new plan, not yet saved";
  byId("plan").textContent = state.review.planned && state.firstSearch !== state.search?.id ? "Plan again" : "Plan";
  for (const id of ["plan", "history", "update"]) byId(id).disabled = !isEditable();
  byId("undo").disabled = !isEditable() || undoTo === null;
  byId("download").disabled = !isEditable() || !state.review.planned;
}

async function undo() {
  const saved = await post(`${pathOf(version())}/undo`);
  notify(saved.summary);
  await refresh();
}

async function showHistory() {
  const latest = version();
  async function restore(number) {
    closeDialog();
    notify((await post(`${pathOf(latest)}/restore`, { number })).summary);
    await refresh();
  }
  const rows = state.versions.map(({ number, made, summary }) => make("tr",
    make("td.number", String(number)),
    make("td.time", moment(made)),
    make("td", summary),
    make("td", number < latest.number && button("Restore", () => restore(number)))));
  ask("History", make("div.rows", make("table", rows)), [], "Close");
}

function showDownloads() {
  const isKnown = (format) => format in FORMATS;
  const { formats, feasible, verdict } = state.review;
  const known = Object.keys(FORMATS).filter((format) => formats.includes(format));
  const rows = [...known, ...formats.filter((format) => !isKnown(format))].map((format) => {
    const [label, summary] = FORMATS[format] ?? [format, ""];
    const fetchIt = () => download(`${state.path}/file?format=${format}`);
    return make("tr", make("td", button(label, fetchIt)), make("td", summary));
  });
  const warning = !feasible && make("p.callout.hard", `${verdict}.`);
  ask(`Download version ${version().number}`, [warning, make("table", rows)], [], "Close");
}

whenClicked(byId("home"), () => open(null));
whenClicked(byId("undo"), undo);
whenClicked(byId("history"), showHistory);
whenClicked(byId("update"), () => showStart({ updating: true }));
whenClicked(byId("download"), showDownloads);
whenClicked(byId("plan"), askToPlan);
addEventListener("keydown", (event) => {
  const isFree = !isAsking() && !event.target.matches("input") && !byId("tools").hidden;
  if (isFree && event.key === "z" && (event.ctrlKey || event.metaKey)) byId("undo").click();
});
