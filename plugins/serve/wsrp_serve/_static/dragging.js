// Drags a visit up or down to another worker's row. Escape lets go of it.

import { get } from "./api.js";
import { propose } from "./editing.js";
import { isEditable, state } from "./state.js";

const LEAST_PIXELS = 5;
const EDGE_PIXELS = 40;
const SCROLL_PIXELS_A_FRAME = 10;

export function enableDragging(board) {
  board.addEventListener("pointerdown", (event) => {
    const bar = event.target.closest("[data-visit]");
    if (bar && event.button === 0 && isEditable()) follow(bar, event);
  });
}

function follow(bar, down) {
  const rows = bar.closest(".rows");
  const from = bar.closest(".row");
  const scrolledAtFirst = rows.scrollTop;
  const listening = new AbortController();
  const listen = (name, react) => addEventListener(name, react, { signal: listening.signal });
  let pointer = down;
  let target = null;

  function showFrame() {
    if (listening.signal.aborted) return;
    const { top, bottom } = rows.getBoundingClientRect();
    if (pointer.y < Math.max(top, 0) + EDGE_PIXELS) rows.scrollTop -= SCROLL_PIXELS_A_FRAME;
    if (pointer.y > Math.min(bottom, innerHeight) - EDGE_PIXELS) rows.scrollTop += SCROLL_PIXELS_A_FRAME;
    aim();
    requestAnimationFrame(showFrame);
  }

  function aim() {
    bar.style.transform = `translateY(${pointer.y - down.y + rows.scrollTop - scrolledAtFirst}px)`;
    const row = document.elementFromPoint(pointer.x, pointer.y)?.closest(".row[data-worker]");
    target?.classList.remove("target");
    target = row === from ? null : row;
    target?.classList.add("target");
  }

  async function showWhoIsFree() {
    const query = new URLSearchParams({ visit: bar.dataset.visit });
    const { alternatives, obstacles } = await get(`${state.path}/explain?${query}`);
    if (listening.signal.aborted) return;
    const free = new Set(alternatives.map(({ worker }) => worker).filter((id) => !Object.hasOwn(obstacles, id)));
    for (const row of rows.children) row.classList.toggle("free", free.has(row.dataset.worker));
  }

  function letGo() {
    listening.abort();
    bar.classList.remove("dragged");
    bar.style.transform = "";
    for (const row of rows.children) row.classList.remove("free", "target");
  }

  listen("pointermove", (event) => {
    pointer = event;
    if (bar.matches(".dragged") || Math.abs(event.y - down.y) < LEAST_PIXELS) return;
    bar.classList.add("dragged");
    showFrame();
    showWhoIsFree();
  });
  listen("pointerup", () => {
    if (bar.matches(".dragged") && bar.isConnected) aim();
    letGo();
    if (!target || !bar.isConnected) return;
    const { visit } = bar.dataset;
    propose({ kind: "move", visit, to: target.dataset.worker, instead_of: from.dataset.worker });
  });
  listen("pointercancel", letGo);
  listen("keydown", (event) => event.key === "Escape" && letGo());
}
