// Step 1: the file, how it is read, and the sample.

import { alert, button, choice, closer, entry, field, fileButton, fold, list, menu, names, problemAt } from "../controls.js";
import { h } from "../dom.js";
import { accept, ask, enqueue, post, send, show, store } from "../store.js";
import { number, t } from "../words.js";
import { doubtList } from "./doubts.js";
import { fieldworkFolds } from "./fieldwork.js";
import { questionTable } from "./questions.js";

const MARKS = { ",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space", ".": "point", "'": "apostrophe", '"': "quotes", "": "none" };
const FOR_NEW_DATA = { figure: "categories", axes: [1, 2], threshold: null, zoom: null, hidden: [], merging: {}, open: {}, page: "brief", crossed: null, target: null };
const marks = (...values) => values.map((value) => [value, t(`mark.${MARKS[value]}`)]);
const megabytes = () => store.start.mostBytes / 1e6;

/** A file that is refused is kept by the server, so that it can be read with other options. */
const opening = (control, request) => enqueue(control, () => request().then((state) => {
  const isOther = state.choices && state.name !== store.state.name;
  if (isOther) store.searches = {};
  if (isOther) show({ ...FOR_NEW_DATA, step: state.table ? "model" : "read" });
  return state;
}, async (error) => {
  accept(await ask("state"));
  if (store.state.refusal !== error.message) throw error;
  show({ step: "data" });
  return store.state;
}));

/** A study first, as it then takes the others for its own; then the largest, which is the data. */
const inTurn = (files) => files.toSorted((a, b) => isStudy(b) - isStudy(a) || b.size - a.size);
const isStudy = ({ name }) => /study.*\.(toml|zip)$/i.test(name);

/** Without a `role`, the server tells what each file is. */
export function upload(files, role = null) {
  for (const file of inTurn(files)) {
    opening(role ?? "file", async () => {
      if (file.size > store.start.mostBytes) throw new Error(t("data.too_large", { limit: megabytes() }));
      return post(`upload?name=${encodeURIComponent(file.name)}${role ? `&as=${role}` : ""}`, file);
    });
  }
}

export function watchDrops() {
  const hold = (isHeld) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isHeld);
    if (event.type === "drop") upload([...event.dataTransfer.files], event.target.closest?.("[data-role]")?.dataset.role);
  };
  addEventListener("dragover", hold(true));
  addEventListener("dragleave", hold(false));
  addEventListener("drop", hold(false));
}

export function dropBox(title, role = null) {
  const onchange = (event) => {
    upload([...event.target.files], role);
    event.target.value = "";
  };
  return h("label.drop", {},
    h("input.unseen", { type: "file", multiple: true, onchange }),
    h("b", {}, title),
    h("span", {}, t("data.formats", { limit: megabytes() })));
}

function dropZone(title) {
  const { refusal, file } = store.state;
  return h("div", {},
    dropBox(title),
    problemAt("file") ?? (refusal && h("div.said", {}, alert(refusal), closer(() => send("page", "dismiss", { what: "refusal" })))),
    refusal && file?.isRefused ? readingFold("refused") : null);
}

const readingFold = (key) => fold(key, t("data.reading", { name: store.state.file.name }), readingOptions, key === "refused");

function definitionFold() {
  const source = store.state.definition ?? store.state.codebook;
  return fold("definition", [t("data.definition_title"), h("small", {}, source ?? t("data.undefined"))], () => [
    h("p.note", {}, source ? t("data.defined", { name: source }) : t("data.definition")),
    definitionButton(),
  ]);
}

const definitionButton = () => [
  fileButton(t("data.choose_definition"), (files) => upload(files, /\.toml$/i.test(files[0]?.name) ? null : "definition")),
  problemAt("definition"),
];

/** A definition settles most doubts and starts the choices afresh, so it is asked for before them. */
export function definitionOffer() {
  const { survey, definition, codebook } = store.state;
  if (!survey.hasCodes || definition || codebook) return null;
  return h("section.defining", {}, h("h3", {}, t("data.codes")), h("p.note", {}, t("data.definition")), definitionButton());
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
  const several = (byDefault) => (key, own) => entry((reading[key] ?? byDefault).join("; "),
    (text) => readAgain(key, text.split(";").map((each) => each.trim()).filter(Boolean)),
    { ...own, placeholder: t("read.several") });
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
      option("ragged_rows", among([["pad", t("read.pad")], ["skip", t("read.skip")]])),
      option("empty_rows", among([["keep", t("read.keep")], ["skip", t("read.skip")]])),
      option("duplicate_names", among([["number", t("read.number")]])),
      option("na_values", several(store.start.missingValues)),
      option("text_columns", several([]))),
  ];
}

export const welcome = () => h("main.welcome", {},
  h("h2", {}, t("data.welcome")),
  h("p", {}, t("data.promise")),
  dropZone(t("data.drop")));

const weightName = (name) => (name === store.state.survey?.weighting.name ? t("targets.weight") : name);

function sample() {
  const { weights = [], design = [], replicates = [] } = store.state.survey ?? {};
  const none = [null, t("none")];
  const series = replicates.map((own) => [own, `${own[0]} … ${own.at(-1)} (${number(own.length)})`]);
  return h("div.grid", {},
    choice("weights", [none, ...weights.map((name) => [name, weightName(name)])]),
    choice("weight_type"),
    choice("strata", [none, ...names(design)]),
    choice("psu", [none, ...names(design)]),
    choice("replicate_method"),
    choice("replicate_weights", [[[], t("none")], ...series]));
}

export function dataPanel() {
  const { survey, choices, file, name } = store.state;
  const weighting = choices.weights ? t("data.weighted", { name: weightName(choices.weights) }) : t("data.unweighted");
  return [
    h("h2", {}, t("step.data")),
    dropZone(t("data.drop_another")),
    name ? h("p.note", {}, button(t("keep.earlier"), () => send("earlier", "offer"), { class: "link" })) : null,
    problemAt("earlier"),
    doubtList(),
    file && !file.isRefused ? readingFold("reading") : null,
    survey ? definitionFold() : null,
    survey ? fieldworkFolds() : null,
    fold("sample", [t("data.sample"), h("small", {}, weighting)], sample),
    survey?.notes.length ? fold("guesses", t("data.notes", { count: survey.notes.length }), () => list(survey.notes)) : null,
    survey ? questionTable() : h("p.note", {}, t("data.counts")),
  ];
}
