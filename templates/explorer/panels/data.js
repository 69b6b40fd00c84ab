// Step 1: the file, how it is read, and the sample.

import { alert, choice, entry, field, fold, list, menu, names, problemAt } from "../controls.js";
import { h } from "../dom.js";
import { questionTable } from "./questions.js";
import { accept, ask, enqueue, post, send, show, store } from "../store.js";
import { number, t } from "../words.js";

const MARKS = { ",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space", ".": "point", "'": "apostrophe", '"': "quotes", "": "none" };
const FOR_NEW_DATA = { figure: "categories", axes: [1, 2], threshold: null, zoom: null, hidden: [], merging: {}, open: {} };
const marks = (...values) => values.map((value) => [value, t(`mark.${MARKS[value]}`)]);
const megabytes = () => store.start.mostBytes / 1e6;

/** A file that is refused is kept by the server, so that it can be read with other options. */
const opening = (control, request) => enqueue(control, () => request().then((state) => {
  show({ step: state.choices.method === "counts" ? "model" : "data", ...FOR_NEW_DATA });
  return state;
}, async (error) => {
  accept(await ask("state"));
  if (store.state.refusal !== error.message) throw error;
  return store.state;
}));

function upload(file) {
  if (!file) return;
  show({ step: "data" });
  opening("file", async () => {
    if (file.size > store.start.mostBytes) throw new Error(t("data.too_large", { limit: megabytes() }));
    return post(`upload?name=${encodeURIComponent(file.name)}`, file);
  });
}

export function watchDrops() {
  const hold = (isHeld) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isHeld);
    if (event.type === "drop") upload(event.dataTransfer.files[0]);
  };
  addEventListener("dragover", hold(true));
  addEventListener("dragleave", hold(false));
  addEventListener("drop", hold(false));
}

function dropZone(title) {
  const { refusal, file, survey, definition } = store.state;
  const onchange = (event) => {
    upload(event.target.files[0]);
    event.target.value = "";
  };
  return h("div", {},
    h("label.drop", {},
      h("input.unseen", { type: "file", onchange }),
      h("b", {}, title),
      h("span", {}, t("data.formats", { limit: megabytes() }))),
    problemAt("file") ?? (refusal && alert(refusal)),
    survey ? h("p.note", {}, definition ? t("data.defined", { name: definition }) : t("data.definition")) : null,
    file ? fold(refusal ? "refused" : "reading", t("data.reading", { name: file.name }), readingOptions, !!refusal) : null);
}

export const readAgain = (key, value) => opening(`read_${key}`, () => ask("reading", { [key]: value }));

function readingOptions() {
  const { reading } = store.state.file;
  const guessed = [null, t("read.guessed")];
  const option = (key, control) => field(`read_${key}`, t(`read.${key}`), (own) => control(key, own));
  const among = (options) => (key, own) => menu([guessed, ...options], reading[key] ?? null, (value) => readAgain(key, value), own);
  const typed = (parse) => (key, own) =>
    entry(reading[key], (text) => readAgain(key, text.trim() ? parse(text.trim()) : null), { ...own, placeholder: guessed[1] });
  const whole = (text) => (/^\d+$/.test(text) ? Number(text) : text);
  const rows = Array.from({ length: 20 }, (_, at) => [at + 1, number(at + 1)]);
  return [
    h("p.note", {}, t("read.hint")),
    h("div.grid", {},
      option("sheet", typed(whole)),
      option("encoding", typed(String)),
      option("separator", among(marks(",", ";", "\t", "|", " "))),
      option("quote", among(marks('"', "'", ""))),
      option("decimal", among(marks(".", ","))),
      option("thousands", among(marks(",", ".", " ", "'", ""))),
      option("header_row", among([...rows, [false, t("mark.none")]])),
      option("label_row", among(rows)),
      option("first_data_row", typed(whole)),
      option("footer_rows", typed(whole)),
      option("ragged_rows", among([["pad", t("read.pad")], ["skip", t("read.skip")]]))),
  ];
}

export const welcome = () => h("main.welcome", {},
  h("h2", {}, t("data.welcome")),
  h("p", {}, t("data.promise")),
  dropZone(t("data.drop")));

function sample() {
  const { weights = [], design = [], replicates = [] } = store.state.survey ?? {};
  const none = [null, t("none")];
  const series = replicates.map((own) => [own, `${own[0]} … ${own.at(-1)} (${number(own.length)})`]);
  return h("div.grid", {},
    choice("weights", [none, ...names(weights)]),
    choice("weight_type"),
    choice("strata", [none, ...names(design)]),
    choice("psu", [none, ...names(design)]),
    choice("replicate_method"),
    choice("replicate_weights", [[[], t("none")], ...series]));
}

export function dataPanel() {
  const { survey, choices } = store.state;
  const weighting = choices.weights ? t("data.weighted", { name: choices.weights }) : t("data.unweighted");
  return [
    h("h2", {}, t("step.data")),
    dropZone(t("data.drop_another")),
    fold("sample", [t("data.sample"), h("small", {}, weighting)], sample),
    survey?.notes.length ? fold("guesses", t("data.notes", { count: survey.notes.length }), () => list(survey.notes)) : null,
    survey ? questionTable() : h("p.note", {}, t("data.counts")),
  ];
}
