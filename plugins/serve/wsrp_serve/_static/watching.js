// Keeps asking the server, so as to follow a search and to notice what another tab does.

import { get } from "./api.js";
import { byId, isAsking, notify } from "./dom.js";
import { accept, drawSearch } from "./planning.js";
import { hasProposal, isRunning, open, refresh, state, version } from "./state.js";

const PAUSE_MS = 400;
const IDLE_PAUSE_MS = 2000;
const REDRAW_MS = 2500;

let askedAt = 0;
let drawn = { at: 0, cost: null };

export async function watch() {
  const isDue = isRunning(state.search) || (!document.hidden && Date.now() - askedAt > IDLE_PAUSE_MS);
  try {
    // A dialog's question is about the version on show, which must stay until it is answered.
    if (isDue && !byId("desk").hidden && !isAsking()) await look();
  } finally {
    setTimeout(watch, PAUSE_MS);
  }
}

async function look() {
  askedAt = Date.now();
  const [seen, known] = [version(), state.search];
  const { versions, searches } = await get(`/rotas/${state.rota}`).catch(async (error) => {
    if (error.status === 404) await open(null);
    throw error;
  });
  const isBusyHere = isAsking() || document.querySelector("[aria-busy=true]");
  if (isBusyHere || seen !== version() || seen.rota !== state.rota) return;
  const search = searches.at(-1) ?? null;
  if (versions[0].number !== seen.number) {
    notify(`Changed elsewhere: ${versions[0].summary}`, "soft");
    await refresh();
  } else if (search?.id !== known?.id || isRunning(search) !== isRunning(known)) {
    await refresh();
  } else if (isRunning(search)) {
    await showProgress(search);
  }
  // A first plan replaces nothing, so there is nothing to review.
  if (state.search?.id === state.firstSearch && hasProposal() && !isRunning(state.search)) await accept();
}

async function showProgress(search) {
  state.search = search;
  drawSearch();
  if (search.cost !== null && search.cost !== drawn.cost && Date.now() - drawn.at > REDRAW_MS) {
    await refresh();
    drawn = { at: Date.now(), cost: search.cost };
  }
}
