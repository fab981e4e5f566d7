// Starts the page, and draws its parts when the state changes.

import { Refusal } from "./api.js";
import { drawBoard, markSelected } from "./board.js";
import { byId, notify, whenClicked } from "./dom.js";
import { drawLists } from "./lists.js";
import { showStart } from "./opening.js";
import { drawSearch } from "./planning.js";
import { drawSelected } from "./selection.js";
import { open, refresh, state } from "./state.js";
import { drawTools } from "./tools.js";
import { watch } from "./watching.js";

document.addEventListener("refreshed", () => {
  drawTools();
  drawBoard();
  drawSearch();
  drawLists();
  drawSelected();
});

document.addEventListener("chosen", () => {
  markSelected({ reveal: true });
  drawSelected({ focus: true });
});

document.addEventListener("opened", () => {
  const isOpen = state.rota !== null;
  for (const id of ["desk", "tools", "home", "saved"]) byId(id).hidden = !isOpen;
  byId("start").hidden = isOpen;
  if (!isOpen) showStart();
});

// Whatever the server refuses is said in one place.
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refusal)) return;
  event.preventDefault();
  notify(event.reason.message, "hard");
  if (event.reason.status === 409) refresh();
});

whenClicked(byId("notice").lastChild, () => notify(""));

watch();
open(Number(new URLSearchParams(location.search).get("rota")) || null).catch((error) => {
  open(null);
  throw error;
});
