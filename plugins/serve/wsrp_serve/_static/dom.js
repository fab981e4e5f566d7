// Builds elements. Strings always become text, never markup.

export const byId = (id) => document.getElementById(id);

/** Such as `make("p.hard", { title }, "text", child)`. Children that are false are left out. */
export function make(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) Object.assign(element, children.shift());
  element.append(...children.flat(2).filter(Boolean));
  return element;
}

/** Fills a section, or hides it if there is nothing to put in. */
export function fill(id, ...children) {
  const shown = children.flat(2).filter(Boolean);
  byId(id).replaceChildren(...shown);
  byId(id).hidden = !shown.length;
}

/** A button that waits for its action, so that a double click does it once. */
export function button(label, action, kind = "") {
  return whenClicked(make(`button${kind}`, { type: "button" }, label), action);
}

export function whenClicked(element, action) {
  element.addEventListener("click", async () => {
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    try {
      await action();
    } finally {
      element.ariaBusy = "false";
    }
  });
  return element;
}

export function select(options, chosen) {
  return make("select", options.map(([value, label]) => new Option(label, value, false, value === chosen)));
}

export function field(label, control, hint) {
  return make("label.field", make("span", label), control, hint && make("small", hint));
}

const NOTICE_MS = 6000;
let fading;

/** Good news fades. A `kind` of soft or hard stays until it is dismissed. */
export function notify(message, kind = "") {
  clearTimeout(fading);
  if (message && !kind) fading = setTimeout(notify, NOTICE_MS, "");
  const notice = byId("notice");
  notice.className = kind;
  notice.firstChild.textContent = message;
  notice.hidden = !message;
}

/** Shows a dialog. Resolves to the label of the answer that was chosen, or to "" for none. */
export function ask(title, content, answers, dismissal = "Cancel") {
  const dialog = document.querySelector("dialog");
  const choices = answers.map((value, place) =>
    make(place ? "button" : "button.primary", { value, autofocus: !place }, value));
  const footer = make("footer", choices, button(dismissal, closeDialog));
  const form = make("form", { method: "dialog" }, make("h2", { id: "question" }, title), content, footer);
  dialog.replaceChildren(form);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
  });
}

export const closeDialog = () => document.querySelector("dialog").close("");
export const isAsking = () => document.querySelector("dialog").open;
