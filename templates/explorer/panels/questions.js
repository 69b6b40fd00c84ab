// The questionnaire's table, and each question's answers: their order, merging, and what is passive.

import { button, entry, isOpen, isQuestionFound, menu, noneFound, problemAt, questionWords, searchBox, setOpen, tick } from "../controls.js";
import { h } from "../dom.js";
import { send, show, store } from "../store.js";
import { number, percent, t } from "../words.js";

const KINDS = ["single", "scale", "tick", "rank", "number", "text", "date"];
const ROLES = ["answer", "background", "weight", "design", "metadata", "write-in", "unused"];

export function questionTable() {
  const { overview, questions } = store.state.survey;
  const found = questions.filter((each) => isQuestionFound("data", each));
  const head = (key, kind) => h("th", { scope: "col", class: kind }, t(`questions.${key}`));
  return h("section", {},
    h("h3", {}, t("questions.title")),
    h("p.note", {}, `${overview} ${t("questions.hint")}`),
    searchBox("data"),
    h("table.questions", {},
      h("thead", {}, h("tr", {}, head("question", "text"), head("kind", "text"), head("role", "text"), head("asked"))),
      found.map(questionRows)),
    noneFound("data", found));
}

function questionRows(question) {
  const { name, title } = question;
  const control = `question ${name}`;
  const open = isOpen(control);
  const revision = (key, values) => menu(values.map((each) => [each, t(`${key}.${each}`)]), question[key],
    (value) => send(control, key, { name, [key]: value }), { "aria-label": `${t(`questions.${key}`)}: ${title}` });
  const size = question.items.length > 1 ? h("small", {}, t("questions.items", { count: question.items.length })) : null;
  const problem = problemAt(control);
  return h("tbody", { "data-key": name, class: !question.items.length && "idle" },
    h("tr", {},
      h("th.text", { scope: "row" }, button([questionWords(question), size], () => setOpen(control, !open), { class: "opener", "aria-expanded": open })),
      h("td.text", {}, revision("kind", KINDS)),
      h("td.text", {}, revision("role", ROLES)),
      h("td", {}, number(question.asked))),
    problem && h("tr", {}, h("td.text", { colspan: 4 }, problem)),
    open && h("tr", {}, h("td.text.details", { colspan: 4 }, details(question, control))));
}

function details(question, control) {
  const { name, text, title, reasons, items, kind, answers } = question;
  const { leftOut } = store.state.parts;
  return [
    text && text !== title ? h("p", {}, text) : null,
    reasons.length ? h("p.note", {}, t("questions.why", { reasons: reasons.join("; ") })) : null,
    items.length > 1 && kind !== "tick" ? h("p.note", {}, items.map((item) => item.words).join(" · ")) : null,
    kind === "tick" && items.length ? boxes(question) : answers.length ? answerTable(question, control) : null,
    Object.hasOwn(leftOut, name) ? h("p.notice", {}, t("model.left_out", { reasons: leftOut[name].join("; ") })) : null,
    items.length ? null : h("p.note", {}, t("questions.hidden")),
  ];
}

const share = (count, total) => [
  h("td", {}, number(count)),
  h("td.share", {}, h("span.bar", { style: `width: ${(100 * count) / (total || 1)}%` })),
  h("td", {}, percent(count / (total || 1), 0)),
];

const boxes = ({ items }) => h("table.answers", {}, h("tbody", {},
  items.map((item) => h("tr", {}, h("th.text", { scope: "row" }, item.words), share(item.ticked ?? 0, item.answered)))));

const current = (name) => store.state.survey.questions.find((each) => each.name === name);

async function move(question, control, label, step, event) {
  const { id } = event.currentTarget;
  await send(control, "order", () => {
    const answers = current(question.name).answers.filter((each) => !each.nonAnswer).map((each) => each.label);
    const at = answers.indexOf(label);
    answers.splice(Math.max(at + step, 0), 0, ...answers.splice(at, 1));
    return { name: question.name, answers };
  });
  document.getElementById(id)?.focus();
}

function answerTable(question, control) {
  const { name, answers, items } = question;
  const total = answers.reduce((sum, each) => sum + each.count, 0);
  const last = answers.findLastIndex((each) => !each.nonAnswer);
  const { passive } = store.state.choices;
  const { merging } = store.view;
  const analysed = items.filter((item) => store.state.parts.fitted[item.name] === "active");
  const marked = merging.name === name ? merging.answers.filter((x) => answers.some((each) => each.label === x)) : [];
  const mark = (label, isMarked) => {
    const chosen = answers.map((each) => each.label).filter((x) => (x === label ? isMarked : marked.includes(x)));
    show({ merging: { name, answers: chosen, into: chosen.join(" / ") } });
  };
  const row = ({ label, count, nonAnswer }, at) => {
    const mover = (key, arrow, step, isStuck) => button(arrow, (event) => isStuck || move(question, control, label, step, event),
      { id: encodeURIComponent(`${key} ${name} ${label}`), class: "small", "aria-disabled": isStuck, "aria-label": t(`questions.${key}`, { label }) });
    const isIn = (table) => (item) => Object.hasOwn(table, item.name) && table[item.name].includes(label);
    const isChosen = nonAnswer || items.some(isIn(passive));
    const rare = isChosen ? [] : analysed.filter(isIn(store.state.parts.passive));
    const isPassive = isChosen || (rare.length > 0 && rare.length === analysed.length);
    const why = rare.length ? h("small", {}, " ", t(isPassive ? "questions.rare" : "questions.rare_in", { count: rare.length })) : null;
    return h("tr", { class: isPassive && "passive", "data-key": label },
      h("th.text", { scope: "row" }, tick(label, marked.includes(label), (is) => mark(label, is), { "aria-label": t("questions.mark", { label }) })),
      share(count, total),
      h("td.moves", {}, nonAnswer ? null : [mover("up", "↑", -1, at === 0), mover("down", "↓", 1, at === last)]),
      h("td", {}, tick([t("questions.passive"), why], isPassive, (is) => send(control, "passive", { name, answer: label, passive: is }),
        { "aria-label": t("questions.make_passive", { label }), indeterminate: rare.length > 0 && !isPassive })));
  };
  const merge = async () => {
    await send(control, "merge", { name, answers: marked, into: store.view.merging.into });
    if (!store.problem) show({ merging: {} });
  };
  return h("div", {},
    h("table.answers", {}, h("tbody", {}, answers.map(row))),
    marked.length < 2 ? h("p.note", {}, t("questions.merge_hint")) : h("div.merging", {},
      entry(merging.into, (into) => show({ merging: { ...merging, into } }), { "aria-label": t("questions.merged_name") }),
      button(t("questions.merge", { count: marked.length }), merge, { class: "main" })));
}
