// Cross-tables: any question, by any groups.

import { alert, button, field, isQuestionFound, noneFound, problemAt, questionWords, searchBox, searchedMenu, section, tick, titleOf } from "../controls.js";
import { h } from "../dom.js";
import { files } from "../jobs.js";
import { choose, query, show, store, toggleIn } from "../store.js";
import { t } from "../words.js";
import { bar } from "./document.js";
import { hasSegments } from "./segments.js";

const LONG_HEAD = 24;

const closed = () => store.state.survey.questions.filter((each) => each.items.length);

function shownQuestion() {
  const questions = closed();
  return (questions.find(({ name }) => name === store.view.crossed) ?? questions.find(({ role }) => role === "answer") ?? questions[0])?.name;
}

/** Those that describe the respondent first. A grid's items each make their own groups, and boxes make them together. */
function groupings() {
  return closed().toSorted((a, b) => (b.role === "background") - (a.role === "background")).flatMap(({ name, title, kind, items }) =>
    (kind === "tick" && items.length > 1 ? [[name, title]] : items.map((item) => [item.name, titleOf(item.name)])));
}

export function crossingPanel() {
  const found = closed().filter((each) => isQuestionFound("crossing", each));
  const shown = shownQuestion();
  const row = (question) => button(h("span.clamped", {}, questionWords(question)), () => show({ crossed: question.name }),
    { "data-key": question.name, "aria-pressed": question.name === shown, title: question.title });
  return [
    section(t("questions.question"), searchBox("crossing"), h("div.picks", {}, found.map(row)), noneFound("crossing", found)),
    section(t("crossing.take"), files("banner_xlsx", "banner_pdf", "banner_pptx")),
  ];
}

function tools() {
  const { across, has_nets: hasNets, counts_non_answers: countsAll } = store.state.choices;
  const options = groupings();
  const titles = new Map(options);
  const chip = (name) => button([h("span", {}, titles.get(name) ?? name), "×"], () => toggleIn("across", name, false),
    { class: "chip", "aria-label": `${t("targets.remove")}: ${titles.get(name) ?? name}` });
  const left = options.filter(([name]) => !across.includes(name));
  return h("div.crossing-tools", {},
    field("across", t("label.across"), (own) => searchedMenu("across", [[null, t("crossing.add")], ...left], null, (name) => name && toggleIn("across", name, true), own)),
    h("div.buttons", {}, across.map(chip)),
    h("div.toggles", {},
      hasSegments() ? tick(t("label.by_segments"), store.state.choices.by_segments, (is) => choose("by_segments", is)) : null,
      tick(t("label.has_nets"), hasNets, (is) => choose("has_nets", is)),
      tick(t("label.counts_non_answers"), countsAll, (is) => choose("counts_non_answers", is))),
    problemAt("has_nets", "counts_non_answers"));
}

function bannerTable({ title, who, lines }, { banner, total }) {
  const starts = banner.flatMap(({ groups }) => groups.map((_, at) => !at));
  const column = (at) => starts[at - 1] && "first";
  const cell = (line) => (text, at) => h("td", { class: [column(at), line.letters[at] && "above"].filter(Boolean).join(" ") },
    text, line.letters[at] ? h("small", {}, ` ${line.letters[at]}`) : null);
  const row = (line) => h("tr", { class: line.kind },
    h("th.text", { scope: "row" }, line.label), h("td.share", {}, line.share ? bar(line.share) : null), line.texts.map(cell(line)));
  const heads = banner.flatMap(({ groups, letters }) => groups.map((label, at) => [h("span", { class: label.length > LONG_HEAD && "long" }, label), h("small.beneath", {}, letters[at])]));
  return h("figure", {}, title ? h("h4", {}, title) : null,
    h("div.scroll", { tabindex: 0 }, h("table.crossed", {},
      h("thead", {},
        banner.length ? h("tr.spans", {}, h("td", { colspan: 3 }), banner.map((by) =>
          h("th.text.first", { scope: "colgroup", colspan: by.groups.length, title: by.title }, h("span.clamped", {}, by.title)))) : null,
        h("tr", {}, h("td", { colspan: 2 }), [total, ...heads].map((head, at) => h("th", { scope: "col", class: column(at) }, head)))),
      h("tbody", {}, lines.map(row)))),
    h("p.note", {}, who));
}

const summaryTable = ({ heads, rows, who }) => h("figure", {},
  h("div.scroll", { tabindex: 0 }, h("table.crossed", {},
    h("thead", {}, h("tr", {}, h("td"), heads.map((head) => h("th", { scope: "col" }, head)))),
    h("tbody", {}, rows.map(([item, ...cells]) => h("tr", {}, h("th.text", { scope: "row" }, item), cells.map((text) => h("td", {}, text))))))),
  h("p.note", {}, who));

let last = null;

export function crossingPane() {
  const question = shownQuestion();
  const fresh = question ? query("crossing", { question }) : { problem: t("crossing.nothing") };
  const found = last = fresh ?? last;
  const tables = () => [
    h("h2", {}, found.title),
    found.summary && !found.banner.length ? summaryTable(found.summary) : found.tables.map((each) => bannerTable(each, found)),
    h("p.note", {}, found.notes.join(" ")),
  ];
  return h("main.crossing", { "data-key": "crossing" }, tools(),
    h("div", { "aria-busy": !fresh }, !found ? h("p.note", {}, t("working")) : found.problem ? alert(found.problem) : tables()));
}
