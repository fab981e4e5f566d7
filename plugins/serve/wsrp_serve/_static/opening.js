// The first screen: dropping files in, mending what is wrong with them, and the stored rotas.

import { get, post } from "./api.js";
import { ask, button, byId, fill, make, notify, select, whenClicked } from "./dom.js";
import { open, pathOf, state, version } from "./state.js";
import { count, moment, withoutFlags } from "./words.js";

let files = []; // kept, to be sent again once headings are mapped
let target = null; // the version that they update, if any
const mapped = new Map(); // kept while the page is open, for the next files too

export async function showStart({ updating = false } = {}) {
  target = updating ? version() : null;
  byId("start").hidden = false;
  byId("desk").hidden = byId("tools").hidden = true;
  byId("samples").hidden = updating;
  byId("return").hidden = !updating;
  byId("drop-title").textContent = updating ? "Newer files for this rota" : "Open a day or a week";
  if (!updating) document.title = byId("name").textContent = "wsrp";
  fill("reading");
  const rotas = updating ? [] : await get("/rotas");
  fill("rotas", rotas.length > 0 && [make("h2", "Your rotas"), make("table", rotas.map(rotaRow))]);
}

function rotaRow(latest) {
  async function erase() {
    const warning = make("p", `Its ${count(latest.number, "version")} will be gone for good.`);
    if (!(await ask(`Delete ${latest.name}?`, warning, ["Delete"]))) return;
    await post(`${pathOf(latest)}/delete-rota`);
    await showStart();
  }
  return make("tr",
    make("td", button(latest.name, () => open(latest.rota), ".link")),
    make("td", latest.summary),
    make("td.time", moment(latest.made)),
    make("td.number", button("Delete", erase)));
}

async function take(chosen) {
  if (!chosen.length) return;
  // Copies, since a browser refuses to send a file again once it has been saved anew.
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  try {
    files = await Promise.all([...chosen].map(copy));
  } catch {
    return notify("That cannot be read. Drop the files themselves, rather than their folder.", "hard");
  }
  await read();
}

async function read() {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const lines = [...mapped].map((pair) => pair.map(quoted).join(","));
  const areSheets = !files.some(({ name }) => /\.json$/i.test(name));
  if (lines.length && areSheets) form.append("headings", ["heading,means", ...lines].join("\n"));
  form.append("date", byId("date").value.trim());
  notify("");
  fill("reading", make("p", `Reading ${files.map((file) => file.name).join(", ")}…`));
  let opened;
  try {
    opened = await post(target ? `${pathOf(target)}/files` : "/rotas", form);
  } catch (error) {
    if (error.status === 422) return showFaults(error.failure);
    fill("reading");
    if (error.status === 409) await open(state.rota);
    throw error;
  }
  if (target) notify(opened.version.summary);
  if (!opened.unknown_headings.length) return open(opened.version.rota);
  target = opened.version;
  fill("reading",
    make("h2", "Some columns were not used"),
    mappingForm(opened.unknown_headings, button("Go on without them", () => open(target.rota))));
}

function showFaults({ file, faults, unknown_headings: unknown }) {
  const row = (fault) => make("tr.hard", make("td.place", fault.place), make("td", withoutFlags(fault.message)));
  fill("reading",
    make("h2", `${count(faults.length, "problem")}${file && ` in ${file}`}`),
    make("p", "Mend the files and drop them in again, or say below what your headings and words mean."),
    make("div.rows", make("table", faults.map(row))),
    mappingForm(unknown));
}

function mappingForm(unknown, otherButton) {
  const choices = unknown.map(({ meanings, heading }) => {
    const options = [...meanings, `skill: ${heading.toLowerCase()}`].sort().map((name) => [name, name]);
    return Object.assign(select([["", "not used"], ...options], ""), { ariaLabel: `${heading} means` });
  });
  const word = make("input", { placeholder: "Another word, or a sheet's name", ariaLabel: "Your word" });
  const meaning = make("input", { placeholder: "such as off, or visits", ariaLabel: "Its meaning" });

  async function again() {
    unknown.forEach(({ key }, index) => choices[index].value && mapped.set(key, choices[index].value));
    if (word.value.trim() && meaning.value.trim()) mapped.set(word.value.trim(), meaning.value.trim());
    await read();
  }
  function knownRow([key, means]) {
    const forget = () => mapped.delete(key) && read();
    return make("tr", make("td", key), make("td", means, " ", button("Forget", forget, ".link")));
  }
  const unknownRow = ({ heading, place }, index) =>
    make("tr", make("td", make("b", heading), " ", make("small", place)), make("td", choices[index]));
  return [
    make("table.mapping",
      make("tr", make("th", "Your heading or word"), make("th", "means")),
      unknown.map(unknownRow),
      [...mapped].map(knownRow),
      make("tr", make("td", word), make("td", meaning))),
    make("footer", button("Read again", again, ".primary"), otherButton),
  ];
}

whenClicked(byId("choose"), () => byId("files").click());
whenClicked(byId("return"), () => open(state.rota));
byId("files").addEventListener("change", ({ target: input }) => {
  take([...input.files]);
  input.value = ""; // so that the same files can be chosen again
});
for (const sample of document.querySelectorAll("[data-sample]")) {
  whenClicked(sample, async () => open((await post(`/samples/${sample.dataset.sample}`)).version.rota));
}
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (!event.dataTransfer.files.length) return;
  if (byId("start").hidden) notify("To take files in, choose Update files, or All rotas.", "soft");
  else take(event.dataTransfer.files);
});
