// Changes by hand. One that can alter the cost is priced and shown before it is kept.

import { post } from "./api.js";
import { ask, field, make, notify, select } from "./dom.js";
import { nowFields, startSearch } from "./planning.js";
import { labelOf, pathOf, refresh, state, version } from "./state.js";
import { MINUTES_A_DAY, signed } from "./words.js";

export async function save(edit, base = version()) {
  notify((await post(`${pathOf(base)}/edit`, edit)).summary);
  if (edit.kind === "cancel") state.selected = null;
  if (edit.kind === "move") state.selected = { visit: edit.visit, worker: edit.to };
  await refresh();
}

export async function propose(edit) {
  const base = version();
  const price = await post(`${pathOf(base)}/price`, edit);
  const terms = Object.entries(price.terms).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const termRow = ([name, cost]) => make("tr", make("td", name.replaceAll("_", " ")), make("td.number", signed(cost)));
  const content = [
    price.broken.map(({ hard, message }) => make(`p.callout.${hard ? "hard" : "soft"}`, message)),
    price.broken.length === 0 && make("p.callout.good", "It breaks no rule."),
    price.mended.map(({ message }) => make("p.callout.good", `No longer so: ${message}`)),
    make("table", terms.map(termRow), make("tr.total", make("td", "Change in cost"), make("td.number", signed(price.cost)))),
    edit.to && make("p.aside", "It will be pinned, so that planning again leaves it with them."),
  ];
  const answer = price.broken.some(({ hard }) => hard) ? "Keep it anyway" : "Keep it";
  if (await ask(price.summary, content, [answer], "Leave as it was")) await save(edit, base);
}

export async function askAbsent(worker) {
  const { days, planned } = state.review;
  const dayOptions = days.map((name, index) => [index, name]);
  const first = select(dayOptions, state.day ?? Math.floor(state.review.now / MINUTES_A_DAY));
  const last = select(dayOptions, days.length - 1);
  const isWeek = days.length > 1;
  const when = nowFields(isWeek ? "Time now" : "From", "Everyone's visits that begin before this time stay as they are. Leave it empty if none has begun.");
  const fields = [isWeek && [field("First day away", first), field("Last day away", last)], planned && when.element];
  const answers = planned ? ["Mark absent and plan again", "Only mark absent"] : ["Mark absent"];
  const answer = await ask(`${labelOf(worker)} is absent`, fields, answers);
  if (!answer) return;
  const away = [...days.keys()].filter((day) => day >= first.value && day <= last.value);
  if (!away.length) return notify("The last day away is before the first. Nothing was saved.", "hard");
  await save({ kind: "absent", worker, now: planned ? when.value() : null, days: isWeek ? away : null });
  if (planned && answer === answers[0]) await startSearch({});
}

export async function askMissed(visit) {
  const now = nowFields("Time now", "It is covered as soon after this as someone is free.", true);
  if (!(await ask(`${visit} was missed`, now.element, ["Cover it late"]))) return;
  await save({ kind: "missed", visit, now: now.value() });
  await startSearch({});
}
