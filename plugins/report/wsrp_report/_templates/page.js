"use strict";
const rows = [...document.querySelectorAll(".row[data-round]")];
const routes = [...document.querySelectorAll("#map .route")];
const map = document.querySelector("#map");
const find = document.querySelector("#find");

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
  for (const row of document.querySelectorAll(".row:not(.hours)")) {
    for (const name of row.querySelectorAll("a, .visit")) {
      name.classList.toggle("found", !!wanted && name.textContent.toLowerCase().includes(wanted));
    }
    row.hidden = !!wanted && !row.querySelector(".found");
  }
  highlightFound();
});
