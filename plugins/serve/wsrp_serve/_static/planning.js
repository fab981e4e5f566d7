// Starting a search, watching it, and accepting or discarding its plan.

import { post, remove } from "./api.js";
import { ask, button, byId, field, fill, make, notify, select } from "./dom.js";
import { hasProposal, isRunning, pathOf, refresh, state, version } from "./state.js";
import { clock, count, figure, MINUTES_A_DAY, minutesIn, TIME_FIELD } from "./words.js";

const PHASES = {
  waiting: "Waiting for another search",
  starting: "Starting",
  compiling: "Getting ready. Only the first time is this slow",
  searching: "Searching",
};
const DURATIONS = [["", "Until it settles"], ["10", "10 seconds"], ["60", "1 minute"], ["300", "5 minutes"], ["1800", "30 minutes"]];
const CHANGE_COSTS = [["", "Only where it pays"], ["1000", "As few as possible"], ["0", "Any, for the best plan"]];

let costs = { search: null, points: [] }; // the seconds and cost at each look

/** Fields for the time now. `value()` is in minutes from day 0, or null if it is left empty. */
export function nowFields(label, hint, required = false) {
  const { days, now } = state.review;
  const today = Math.min(Math.floor(now / MINUTES_A_DAY), days.length - 1);
  const day = select(days.map((name, index) => [index, name]), now === null ? state.day : today);
  const value = now === null ? "" : clock(now - today * MINUTES_A_DAY);
  const time = make("input", { ...TIME_FIELD, value, required, ariaLabel: label });
  day.ariaLabel = "Day";
  return {
    element: make("div.field", make("span", label), make("span.pair", days.length > 1 && day, time), make("small", hint)),
    value: () => (time.value ? MINUTES_A_DAY * day.value + minutesIn(time.value) : null),
  };
}

export async function askToPlan() {
  const { planned, rule_choices: choices } = state.review;
  const rules = select(choices.map((name) => [name ?? "", name ?? "Those in the files"]));
  const duration = select(DURATIONS);
  const changes = select(CHANGE_COSTS);
  const now = nowFields("Time now", "Visits begun by then stay as they are. Leave it empty when planning ahead.");
  const fields = [
    field("Working rules", rules, "home-care limits long days, and keeps clients with few carers."),
    field("Search for", duration, "You can stop sooner."),
    planned && [field("Changes", changes), now.element],
  ];
  if (!(await ask(planned ? "Plan again" : "Plan", fields, ["Start"]))) return;
  await startSearch({
    rules: rules.value || null,
    time_limit: Number(duration.value) || null,
    change_cost: changes.value ? Number(changes.value) : null,
    now: planned ? now.value() : null,
  });
}

export async function startSearch(wishes) {
  if (state.search) await remove(`/searches/${state.search.id}`); // it failed, or is out of date
  const search = await post(`${pathOf(version())}/search`, wishes);
  state.firstSearch = state.review.planned ? null : search.id;
  state.selected = null;
  notify("");
  await refresh();
}

export async function accept() {
  state.firstSearch = null;
  notify((await post(`/searches/${state.search.id}/accept`)).summary);
  await refresh();
}

async function discard() {
  await remove(`/searches/${state.search.id}`);
  await refresh();
}

async function stop() {
  const stopped = await post(`/searches/${state.search.id}/stop`);
  await (stopped.cost === null ? discard() : refresh());
}

export function drawSearch() {
  const { search } = state;
  if (!search) return fill("search");
  if (isRunning(search)) return drawProgress(search);
  const failure = search.state === "failed" && make("p.callout.hard", search.message);
  if (!hasProposal()) {
    const why = search.cost === null ? "It found no plan." : "The rota has changed since it began.";
    return fill("search", make("h2", "The search has ended"), failure || make("p", why), button("Close", discard));
  }
  const { changes, verdict } = state.review;
  fill("search",
    make("h2", "A new plan"),
    failure,
    make("p", `${count(changes.length, "change")}. ${verdict}.`),
    make("footer", button("Accept", accept, ".primary"), button("Discard", discard)));
}

function drawProgress(search) {
  // The button stays in place while the figures change, or a click on it could be lost.
  if (costs.search !== search.id || !byId("progress") || byId("search").hidden) {
    costs = { search: search.id, points: [] };
    fill("search", make("div", { id: "progress" }), make("footer", button("Stop", stop, ".primary")));
  }
  if (search.cost !== null) costs.points.push([search.seconds, search.cost]);
  fill("progress",
    make("h2", PHASES[search.state], " ", search.seconds > 0 && make("small", `${Math.round(search.seconds)} s`)),
    make("progress", search.fraction_done ? { value: search.fraction_done } : {}),
    search.cost !== null && [
      curve(costs.points),
      make("p", "Best so far: cost ", make("b", figure(search.cost)), `, ${count(search.unstaffed, "slot")} unstaffed.`),
    ]);
}

/** The cost over time. The scale is logarithmic, so that late, small gains still show. */
function curve(points) {
  const least = Math.min(...points.map(([, cost]) => cost));
  const heights = points.map(([, cost]) => Math.log1p((100 * (cost - least)) / (Math.abs(least) || 1)));
  const [first, last, top] = [points[0][0], points.at(-1)[0], Math.max(...heights) || 1];
  const drawn = points.map(([seconds], index) =>
    `${(300 * (seconds - first)) / (last - first || 1)},${56 - (52 * heights[index]) / top}`);
  const svg = byId("curve").content.firstElementChild.cloneNode(true);
  svg.firstChild.setAttribute("points", drawn.join(" "));
  return svg;
}
