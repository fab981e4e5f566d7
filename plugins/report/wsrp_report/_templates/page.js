"use strict";

function linkTimelineAndMap(overview) {
  const rows = [...overview.querySelectorAll(".row[data-round]")];
  const routes = [...overview.querySelectorAll(".route")];
  const map = overview.querySelector(".map");
  const find = overview.querySelector(".find");

  function highlight(rounds) {
    map.classList.toggle("picking", rounds.size > 0);
    for (const item of [...rows, ...routes]) {
      item.classList.toggle("picked", rounds.has(item.dataset.round));
    }
  }

  function highlightFound() {
    const found = find.value.trim() ? rows.filter((row) => !row.hidden) : [];
    highlight(new Set(found.map((row) => row.dataset.round)));
  }

  for (const item of [...rows, ...routes]) {
    item.addEventListener("pointerenter", () => highlight(new Set([item.dataset.round])));
    item.addEventListener("pointerleave", highlightFound);
  }
  for (const route of routes) {
    route.addEventListener("click", () => (location.hash = `sheet-${route.dataset.round}`));
  }

  find.hidden = false;
  find.addEventListener("input", () => {
    const wanted = find.value.trim().toLowerCase();
    for (const row of overview.querySelectorAll(".row:not(.hours)")) {
      for (const item of row.querySelectorAll("a, .visit")) {
        // The first line of a title has the ids and the names.
        const names = item.title.split("\n")[0].toLowerCase();
        item.classList.toggle("found", !!wanted && names.includes(wanted));
      }
      row.hidden = !!wanted && !row.querySelector(".found");
    }
    highlightFound();
  });
}

function openDayOf(hash) {
  document.getElementById(hash.slice(1))?.closest(".day")?.setAttribute("open", "");
}

function linkAll() {
  document.querySelectorAll(".overview").forEach(linkTimelineAndMap);
}

linkAll();
document.addEventListener("wsrp-drawn", linkAll);
for (const link of document.querySelectorAll(".week a")) {
  link.addEventListener("click", () => openDayOf(link.hash));
}
openDayOf(location.hash);
