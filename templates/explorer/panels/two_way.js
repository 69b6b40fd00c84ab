// The model of a two-way table, in the eight steps of the CAR toolbox's window.

import { answerTicks, button, choice, fold, names, problemAt, radios, tick, variables } from "../controls.js";
import { readAgain } from "./data.js";
import { h } from "../dom.js";
import { show, store } from "../store.js";
import { number, t } from "../words.js";

const step = (key, ...contents) => h("li", {}, h("h3", {}, t(`two_way.${key}`)), contents);
const note = (key, values) => h("p.note", {}, t(`two_way.${key}`, values));

function counts() {
  const { rows, columns, counts: cells } = store.state.table;
  const cell = (value) => h("td", {}, number(value, Number.isInteger(value) ? 0 : 2));
  return h("div.scroll", { tabindex: 0 }, h("table", {},
    h("thead", {}, h("tr", {}, h("td"), columns.slice(0, cells[0].length).map((label) => h("th", { scope: "col" }, label)))),
    h("tbody", {}, cells.map((row, at) => h("tr", {}, h("th.text", { scope: "row" }, rows[at]), row.map(cell))))));
}

function labels() {
  const { table, file } = store.state;
  const hasHeader = file?.reading.header_row !== false;
  return [
    choice("labels", [[null, t("read.guessed")], ...names(table.names)]),
    file ? tick(t("two_way.header"), hasHeader, (has) => readAgain("header_row", has ? 1 : false)) : null,
    problemAt("read_header_row"),
  ];
}

export function tableSteps(axesChoice, rotationChoices) {
  const { table, survey, name } = store.state;
  const crossed = survey && variables();
  return h("ol.steps", {},
    step("data", note(survey ? "raw" : "given", { name: name ?? t("data.frame") })),
    step("table",
      survey ? [choice("rows", crossed), choice("columns", crossed)] : [null, null],
      table.counts ? fold("counts", t("two_way.counts", { rows: table.rows.length, columns: table.columns.length }), counts) : null),
    step("labels", survey ? note("answers") : labels()),
    step("supplementary", h("div.pair", {},
      answerTicks("supplementary_rows", table.rows ?? []), answerTicks("supplementary_columns", table.columns ?? []))),
    step("axes", axesChoice(), radios("scaling")),
    step("rotation", rotationChoices()),
    step("output", h("div.buttons", {},
      button(t("figure.tables"), () => show({ figure: "tables" })), button(t("step.away"), () => show({ step: "away" })))),
    step("compute", note("live")));
}
