// Controls, each with its label, the reason why it does not apply, and the last refusal.

import { h } from "./dom.js";
import { changed, choose, show, store, toggleIn } from "./store.js";
import { capital, knows, t } from "./words.js";

const LONG_LIST = 12;

export const closer = (onclick) => button("×", onclick, { class: "closer", "aria-label": t("dismiss"), title: t("dismiss") });

function said(key, element) {
  const dismiss = () => {
    store[key] = null;
    changed();
  };
  store[key].isPlaced = true;
  return h("div.said", {}, element, closer(dismiss));
}

export const shownProblem = () => said("problem", alert(store.problem.text));
export const shownNotice = () => said("notice", h("p.notice", { role: "status" }, store.notice.texts.join(" ")));

/** The refusal of the last click on one of these controls, or what it did besides. */
export function problemAt(...controls) {
  const { problem, notice } = store;
  if (problem?.text && controls.includes(problem.control)) return shownProblem();
  return notice && controls.includes(notice.control) ? shownNotice() : null;
}

export const alert = (text) => h("p.problem", { role: "alert" }, capital(text));

export function reasonFor(key) {
  const reason = store.state.reasons?.[key];
  return reason ? t(`reason.${reason}`) : null;
}

export const button = (text, onclick, properties) =>
  h("button", { type: "button", onclick, ...properties }, text);

export const tick = (text, checked, change, properties) =>
  h("label.tick", {},
    h("input", { type: "checkbox", checked, onchange: (event) => change(event.target.checked), ...properties }),
    h("span", {}, text));

/** An option is [value, text], with a third item if it is disabled. */
export function menu(options, value, change, properties) {
  const at = options.findIndex(([own]) => JSON.stringify(own) === JSON.stringify(value));
  const onchange = (event) => change(options[event.target.selectedIndex][0]);
  return h("select", { value: String(Math.max(at, 0)), onchange, ...properties },
    options.map(([, text, disabled], index) => h("option", { value: String(index), disabled: !!disabled }, text)));
}

export const entry = (value, change, properties) =>
  h("input", { type: "text", value: value ?? "", autocomplete: "off", onchange: (event) => change(event.target.value), ...properties });

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Whether these texts hold every word that is typed in the search box `key`. */
export function isFound(key, ...texts) {
  const all = folded(texts.filter(Boolean).join(" "));
  return folded(store.searches[key] ?? "").split(/\s+/).every((word) => all.includes(word));
}

export const isSearching = (key) => !!store.searches[key]?.trim();

export function searchBox(key, label = t("search.questions")) {
  const oninput = (event) => {
    store.searches[key] = event.target.value;
    changed();
  };
  return h("input", { type: "search", value: store.searches[key] ?? "", placeholder: label, "aria-label": label, autocomplete: "off", oninput });
}

export const isQuestionFound = (key, { name, number, title, text, items }) =>
  isFound(key, name, number, title, text, ...items.map((item) => item.words));

export const noneFound = (key, found) => (found.length || !isSearching(key) ? null : h("p.note", { role: "status" }, t("search.none")));

/** A long menu of names comes with a search box, which narrows it. */
export function searchedMenu(key, options, value, change, properties) {
  if (options.length <= LONG_LIST || options.some(([own]) => typeof own === "number" || Array.isArray(own))) {
    return menu(options, value, change, properties);
  }
  const found = options.filter(([own, text]) => own === value || typeof own !== "string" || isFound(key, own, text));
  return h("span.searched", {}, menu(found, value, change, properties), searchBox(key, t("search.short")));
}

/** A button that opens the chooser of files. */
export function fileButton(text, take) {
  const onchange = (event) => {
    take([...event.target.files]);
    event.target.value = "";
  };
  return h("label.button", {}, h("input.unseen", { type: "file", onchange }), text);
}

/** `control` makes the element from the properties that tie it to its label and its reason. */
export function field(key, label, control, hint) {
  const reason = reasonFor(key);
  const note = reason ?? hint;
  return h("div.field", { class: reason && "off", "data-key": key },
    h("label", { for: key }, label),
    control({ id: key, disabled: !!reason, "aria-describedby": note && `${key}-note` }),
    note ? h("p.note", { id: `${key}-note` }, note) : null,
    problemAt(key));
}

function offered(key) {
  return store.start.offered[key].map((value) =>
    [value, t(`${key}.${String(value).replace(".", "_")}`), reasonFor(`${key}.${value}`)]);
}

/** One of the choices, as a menu of the values that the server offers, or of these. */
export function choice(key, options = offered(key)) {
  const told = options.map(([value, text, reason]) => [value, reason ? `${text} — ${reason}` : text, reason]);
  const control = (properties) => searchedMenu(key, told, store.state.choices[key], (value) => choose(key, value), properties);
  return field(key, t(`label.${key}`), control, knows(`hint.${key}`) ? t(`hint.${key}`) : null);
}

export function radios(key, { isInline = false } = {}) {
  const reason = reasonFor(key);
  const radio = ([value, text, own]) => h("label.tick", { class: own && !reason && "off" },
    h("input", {
      type: "radio", name: key, disabled: !!own, checked: store.state.choices[key] === value,
      onchange: () => choose(key, value),
    }),
    h("span", {}, text, own && !reason ? h("small", {}, own) : null));
  return h("fieldset.field", { class: reason && "off", disabled: !!reason, "data-key": key },
    h("legend", {}, t(`label.${key}`)),
    h("div", { class: isInline && "inline" }, offered(key).map(radio)),
    reason && h("p.note", {}, reason),
    problemAt(key));
}

export function answerTicks(key, labels) {
  const chosen = store.state.choices[key];
  return h("fieldset.field", { "data-key": key },
    h("legend", {}, t(`label.${key}`)),
    h("div.scrolling", {}, labels.map((label) => tick(label, chosen.includes(label), (isIn) => toggleIn(key, label, isIn)))),
    problemAt(key));
}

export const names = (list) => list.map((name) => [name, name]);

export const titleOf = (name) => (Object.hasOwn(store.state.survey.titles, name) ? store.state.survey.titles[name] : name);

/** The closed variables, by their words. */
export const variables = () => Object.keys(store.state.survey.categorical).map((name) => [name, titleOf(name)]);

/** A question by its words, with its number before them. */
export const questionWords = ({ number, title }) => [number ? h("span.number", {}, `${number} `) : null, title];

export const isOpen = (key, byDefault = false) => store.view.open[key] ?? byDefault;
export const setOpen = (key, open) => show({ open: { ...store.view.open, [key]: open } });

/** Its contents are made only while it is open. */
export function fold(key, title, contents, byDefault = false) {
  const open = isOpen(key, byDefault);
  return h("section.fold", { "data-key": key },
    h("h3", {}, button(title, () => setOpen(key, !open), { class: "opener", "aria-expanded": open })),
    open ? h("div", {}, contents()) : null);
}

export const section = (title, ...contents) => h("section", {}, h("h3", {}, title), contents);
export const list = (texts) => h("ul.notes", {}, texts.map((text) => h("li", {}, text)));
