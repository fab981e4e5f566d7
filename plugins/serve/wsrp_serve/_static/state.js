// What the page knows. Whoever changes the rota calls `refresh`, and `main.js` draws the result.

import { get } from "./api.js";

export const state = {
  rota: null, // its id
  versions: [], // the latest comes first
  search: null, // the one that runs, or waits to be accepted
  firstSearch: null, // the id of a search that this tab began on a rota without a plan
  path: "", // of the plan on show: a version, or the search's best
  review: null,
  drawing: "",
  day: null, // null is the whole plan
  selected: null, // { visit, worker }, with either or both
};

export const version = () => state.versions[0];
export const pathOf = ({ rota, number }) => `/rotas/${rota}/versions/${number}`;
export const isRunning = (search) => !!search && !["finished", "stopped", "failed"].includes(search.state);
export const hasProposal = () => state.search?.cost != null && state.search.version === version().number;
export const isEditable = () => !isRunning(state.search) && !hasProposal();
export const workerOf = (id) => state.review.workers.find((worker) => worker.id === id);
export const labelOf = (id) => workerOf(id)?.label ?? id;
export const announce = (name) => document.dispatchEvent(new Event(name));

let latestRefresh = 0;

/** Fetches the rota afresh. Of several calls that overlap, only the last takes effect. */
export async function refresh() {
  const mine = ++latestRefresh;
  if (state.rota === null) return;
  const { versions, searches } = await get(`/rotas/${state.rota}`);
  const search = searches.at(-1) ?? null;
  const isProposed = search?.cost != null && search.version === versions[0].number;
  const path = isProposed ? `/searches/${search.id}` : pathOf(versions[0]);
  const review = await get(`${path}/review`);
  const day = review.days.length > 1 && state.day < review.days.length ? state.day : null;
  const query = day === null ? "" : `?day=${day}`;
  const drawing = review.planned ? (await get(`${path}/drawing${query}`)).html : "";
  if (mine !== latestRefresh) return;
  Object.assign(state, { versions, search, path, review, day, drawing });
  announce("refreshed");
}

/** Opens a rota, or for null the list of them. The address keeps it for a reload. */
export async function open(rota) {
  Object.assign(state, { rota, search: null, day: null, selected: null });
  const address = new URL(location);
  if (rota === null) address.searchParams.delete("rota");
  else address.searchParams.set("rota", rota);
  history.replaceState(null, "", address);
  await refresh();
  announce("opened");
}

/** Selects a visit or a worker, or with null nothing, and turns to `day` if that is given. */
export async function choose(selected, day = state.day) {
  state.selected = selected;
  if (state.review.days.length > 1 && day !== state.day) {
    state.day = day;
    await refresh();
  }
  announce("chosen");
}
