// What needs attention, and what a search has changed. Each item leads to its visit or worker.

import { fill, make } from "./dom.js";
import { choose, hasProposal, isRunning, labelOf, state } from "./state.js";
import { withoutFlags } from "./words.js";

const MOST_ITEMS = 300;

export function drawLists() {
  const { attention, changes, planned } = state.review;
  const isChanging = isRunning(state.search);
  fill("changed", !isChanging && changes.length > 0 && [
    make("h2", `${hasProposal() ? "Changes" : "Changed by the last search"} (${changes.length})`),
    list(changes, changeItem),
  ]);
  const calm = planned && make("h2.calm", "Nothing needs attention");
  fill("concerns", !isChanging && (attention.length === 0 ? calm : [
    make("h2", `Needs attention (${attention.length})`),
    list(attention, concernItem),
  ]));
}

function list(things, item) {
  const more = things.length - MOST_ITEMS;
  const rest = more > 0 && make("li", `And ${more} more, which the downloaded workbook lists.`);
  return make("ul", things.slice(0, MOST_ITEMS).map(item), rest);
}

function concernItem({ message, context, hard, visit, worker, day }) {
  const content = [withoutFlags(message), " ", make("small", context)];
  const onclick = () => choose({ visit, worker }, day ?? state.day);
  return make(hard ? "li.hard" : "li.soft", visit || worker ? make("button", { onclick }, content) : content);
}

function changeItem({ message, client_name: client, visit, before, after, day }) {
  const names = (team) => team.map(labelOf).join(" and ") || "nobody";
  const hasNames = client || [...before, ...after].some((id) => labelOf(id) !== id);
  const context = hasNames && make("small", `${client ?? visit}: ${names(before)} → ${names(after)}`);
  return make("li", make("button", { onclick: () => choose({ visit }, day) }, message, " ", context));
}
