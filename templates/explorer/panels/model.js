// Step 3: the method, the questions, the individuals, the axes and their rotation.

import {
  answerTicks, button, choice, entry, field, fold, isOpen, isQuestionFound, isSearching, menu, names, noneFound, problemAt,
  questionWords, radios, reasonFor, searchBox, section, setOpen, tick, variables,
} from "../controls.js";
import { h } from "../dom.js";
import { choose, send, store } from "../store.js";
import { tableSteps } from "./two_way.js";
import { number, t } from "../words.js";

const PARTS = ["active", "supplementary"];
const FEW_ASKED = 0.8;
const own = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

export function modelPanel() {
  const { table, choices, reading } = store.state;
  const hasNumbers = choices.method === "mca" && reading?.points.some((point) => point.numeric && point.role === "active");
  return [
    h("h2", {}, t("step.model")),
    choice("method"),
    hasNumbers ? h("p.note", {}, t("model.has_numbers")) : null,
    choices.method === "mfa" ? headings() : null,
    table ? tableSteps(axesChoice, rotationChoices) : surveySteps(),
    fold("individuals", [t("model.individuals"), choices.scope === "all" ? null : h("small.beneath", {}, t(`scope.${choices.scope}`))], individuals),
    fold("coding", t("model.coding"), coding),
  ];
}

const surveySteps = () => h("div", { "data-key": "survey" },
  section(t("model.questions"), topicMenu(), questionTicks()),
  section(t("model.axes"), axesChoice(), rotationChoices()));

function headings() {
  const { has_own_headings: hasOwn, own_headings: given } = store.state.choices;
  const { named, fitted } = store.state.parts;
  const active = store.state.survey.questions.filter(({ name, items }) =>
    own(named, name) === "active" || items.some((item) => own(fitted, item.name) === "active"));
  const found = active.filter((each) => isQuestionFound("headings", each));
  const known = [...new Set(Object.values(given))];
  const put = (questions, heading) => send("own_headings", "heading", { names: questions, heading });
  const row = (question) => h("tr", { "data-key": question.name },
    h("th.text", { scope: "row" }, h("span.clamped", { title: question.title }, questionWords(question))),
    h("td", {}, entry(own(given, question.name), (heading) => put([question.name], heading),
      { list: "known-headings", placeholder: t("model.by_itself"), "aria-label": `${t("column.heading")}: ${question.title}` })));
  return h("div", {},
    hasOwn ? null : choice("headings"),
    h("div.field", {}, tick(t("label.has_own_headings"), hasOwn, (is) => choose("has_own_headings", is)), problemAt("has_own_headings")),
    hasOwn ? h("div", {},
      h("p.note", {}, t("model.headings_hint")),
      searchBox("headings", t("search.active")),
      isSearching("headings") && found.length > 1 ? entry("", (heading) => put(found.map(({ name }) => name), heading),
        { "data-key": store.searches.headings, list: "known-headings", placeholder: t("model.heading_for_all", { count: found.length }), "aria-label": t("model.heading_for_all", { count: found.length }) }) : null,
      h("datalist", { id: "known-headings" }, known.map((heading) => h("option", {}, heading))),
      h("div.question-list", {}, h("table.headings", {}, h("tbody", {}, found.map(row)))),
      problemAt("own_headings")) : null);
}

function axesChoice() {
  const { mostAxes, choices, reading } = store.state;
  const most = Math.max(mostAxes, Number(choices.axes) || 0);
  const counts = Array.from({ length: most }, (_, at) => [at + 1, number(at + 1)]);
  const shown = (key) => t(`axes.${key}`) + (reading && String(choices.axes) === key ? ` (${number(reading.axes.length)})` : "");
  return choice("axes", [[null, shown("null")], ["test", shown("test")], ...counts]);
}

const rotationChoices = () => [
  radios("rotation"),
  store.state.table ? h("div.pair", {}, choice("weighting"), choice("constraint")) : store.state.choices.rotation && choice("weighting"),
];

function topicMenu() {
  const topics = Object.entries(store.state.survey.topics);
  if (topics.length < 2) return null;
  const titles = new Map(store.state.survey.questions.map((each) => [each.name, each.title]));
  const options = topics.map(([topic, questions]) =>
    [Number(topic), t("model.topic", { number: topic, count: questions.length, first: titles.get(questions[0]) })]);
  // Were it to fall back on its prompt, the arrow keys could never pass the first topic.
  const active = Object.keys(store.state.parts.named).filter((name) => store.state.parts.named[name] === "active");
  const shown = topics.find(([, questions]) => questions.length === active.length && questions.every((name) => active.includes(name)));
  const change = (topic) => topic && send("topic", "topic", { number: topic });
  return field("topic", t("label.topic"), (properties) => menu([[null, t("model.choose_topic")], ...options], shown ? Number(shown[0]) : null, change, properties));
}

function questionTicks() {
  const questions = store.state.survey.questions.filter((each) => each.items.length && isQuestionFound("model", each));
  const isNarrowed = isSearching("model") && questions.length > 0;
  const all = (part) => () => send("all", "part", { names: questions.map(({ name }) => name), part });
  return [
    h("p.note", {}, t("model.hint")),
    h("div.searching", {}, searchBox("model"), button(t("model.untick_all"), () => send("all", "clear"))),
    isNarrowed ? h("div.buttons", {},
      button(t("model.tick_found", { count: questions.length }), all("active"), { class: "small" }),
      button(t("model.untick_found", { count: questions.length }), all(null), { class: "small" })) : null,
    problemAt("all") ?? noneFound("model", questions),
    h("div.question-list", {}, h("table.ticks", {},
      h("thead", {}, h("tr", {},
        h("th.text", { scope: "col" }, t("questions.question")),
        PARTS.map((part) => h("th", { scope: "col" }, t(`part.${part}_short`))))),
      questions.map(questionRows))),
  ];
}

function partTicks(name, title, control, part, mixed = []) {
  return PARTS.map((each) => h("td", {}, h("input", {
    type: "checkbox", checked: part === each, indeterminate: part !== each && mixed.includes(each),
    "aria-label": `${t(`part.${each}`)}: ${title}`,
    onchange: (event) => send(control, "part", { names: [name], part: event.target.checked ? each : null }),
  })));
}

function questionRows(question) {
  const { name, title, text, items } = question;
  const { named, fitted, leftOut } = store.state.parts;
  const control = `part ${name}`;
  const open = items.length > 1 && isOpen(control);
  const whole = own(named, name);
  const itemPart = (item) => own(named, item.name) ?? (whole && own(fitted, item.name));
  const isFiltered = question.asked < FEW_ASKED * Math.max(...store.state.survey.questions.map(({ asked }) => asked));
  const size = h("small", {}, [
    items.length > 1 && t("questions.items", { count: items.length }), isFiltered && t("model.asked", { count: question.asked }),
  ].filter(Boolean).join(" · "));
  const words = h("span.clamped", {}, questionWords(question));
  const opener = () => button([words, size], () => setOpen(control, !open), { class: "opener", "aria-expanded": open });
  const why = own(leftOut, name);
  const remark = problemAt(control) ?? (why && h("p.note", {}, t("model.left_out", { reasons: why.join("; ") })));
  return h("tbody", { "data-key": name },
    h("tr", {},
      h("th.text", { scope: "row", title: text || title }, items.length > 1 ? opener() : [words, size]),
      partTicks(name, title, control, whole, items.map(itemPart))),
    remark ? h("tr", {}, h("td.text", { colspan: 3 }, remark)) : null,
    open ? items.map((item) => h("tr.item", {},
      h("th.text", { scope: "row" }, item.words), partTicks(item.name, item.words, control, itemPart(item)))) : null);
}

function individuals() {
  const { choices: { scope, group, aside }, survey } = store.state;
  return [
    choice("scope"),
    survey && !store.state.table ? choice("group", [...(group ? [] : [[null, t("choose")]]), ...variables(), ...names(scope === "within" ? [] : survey.collectors)]) : null,
    scope === "within" ? answerTicks("members", survey.categorical[group]) : null,
    aside.length ? h("div.field", {},
      h("p.note", {}, t("model.aside", { count: aside.length })),
      button(t("model.bring_back"), () => choose("aside", [])), problemAt("aside")) : null,
  ];
}

function coding() {
  const { choices } = store.state;
  const reason = reasonFor("equal_weights");
  return [
    choice("scales"),
    choice("missing"),
    choice("impute_axes"),
    choice("min_frequency"),
    store.state.table ? null : choice("scaling"),
    h("div.field", { class: reason && "off" },
      tick(t("label.equal_weights"), choices.equal_weights, (is) => choose("equal_weights", is), { disabled: !!reason }),
      reason && h("p.note", {}, reason), problemAt("equal_weights")),
  ];
}
