// The result's tables. A click on a heading sorts by it.

import { alert, button, menu } from "../controls.js";
import { h } from "../dom.js";
import { query, show, store } from "../store.js";
import { knows, number, percent, t } from "../words.js";

const SHARES = /rate$|^frequency$|^contribution$/;
const TABLES_OF_SHARES = ["contributions", "profiles"];
const WHOLE = ["axis", "first", "second", "count"];
const OF_PRINCIPAL_AXES = ["eigenvalues", "matrix"];
const MOST_ROWS = 1000;

let last = null;

const axisTitle = (axis) => store.state.reading.axes[axis - 1]?.title ?? t("axis", { number: axis });

function heading(name, table) {
  const axis = name.match(/^axis_(\d+)(?:_(low|high))?$/);
  if (table === "profiles" && name !== "label") return name;
  if (axis) return axisTitle(Number(axis[1])) + (axis[2] ? ` ${t(`column.${axis[2]}`)}` : "");
  return knows(`column.${name}`) ? t(`column.${name}`) : name;
}

function written(value, column, table) {
  if (typeof value === "string") return ["points", "verdict"].includes(column) && knows(`${column}.${value}`) ? t(`${column}.${value}`) : value;
  if (table === "p_values" && value !== null && value < 0.001) return `< ${number(0.001, 3)}`;
  if (column === "axis" && !OF_PRINCIPAL_AXES.includes(table) && store.state.reading.axes[value - 1]?.name) return axisTitle(value);
  if (TABLES_OF_SHARES.includes(table) || SHARES.test(column)) return percent(value);
  if (WHOLE.includes(column)) return number(value, Number.isInteger(value) ? 0 : 1);
  return number(value, table === "test_values" ? 1 : column === "eigenvalue" ? 4 : 3);
}

/** Gaps go last, whichever the direction. */
function order(columns, sort) {
  const rows = columns[0][1].map((_, at) => at);
  const values = columns.find(([name]) => name === sort?.column)?.[1];
  const compare = (a, b) => (typeof a === "string" ? a.localeCompare(b, store.start.language, { numeric: true }) : a - b);
  return !values ? rows : rows.sort((a, b) => (values[a] === null || values[b] === null
    ? (values[a] === null) - (values[b] === null) : sort.sign * compare(values[a], values[b])));
}

function grid({ columns, name, salient }) {
  const { sort } = store.view;
  const isText = columns.map(([, values]) => values.some((each) => typeof each === "string"));
  const head = ([column], at) => {
    const first = isText[at] ? 1 : -1;
    const sign = sort?.column === column ? sort.sign : 0;
    const next = () => show({ sort: sign === -first ? null : { column, sign: sign ? -sign : first } });
    return h("th", { scope: "col", class: isText[at] && "text", "aria-sort": sign ? (sign > 0 ? "ascending" : "descending") : null },
      button(heading(column, name), next));
  };
  const row = (index) => h("tr", {}, columns.map(([column, values], at) =>
    h("td", { class: isText[at] ? "text" : salient?.[column]?.[index] === true && "strong" }, written(values[index], column, name))));
  const rows = order(columns, sort);
  return [
    h("div.scroll", { tabindex: 0 }, h("table.sortable", {}, h("thead", {}, h("tr", {}, columns.map(head))), h("tbody", {}, rows.slice(0, MOST_ROWS).map(row)))),
    salient ? h("p.note", {}, t("tables.salient")) : null,
    rows.length > MOST_ROWS ? h("p.note", {}, t("tables.cut", { shown: MOST_ROWS, count: rows.length })) : null,
  ];
}

export function tablePane() {
  const fresh = query("table", store.view.table);
  const table = last = fresh ?? last;
  if (!table) return null;
  if (table.problem) return [button(t("figure.tables"), () => show({ table: {} })), alert(table.problem)];
  const { offered, group, name } = table;
  const pick = (changes) => show({ table: { group, name, ...store.view.table, ...changes }, sort: null });
  return [
    h("div.toolbar", {},
      h("label", {}, t("tables.of"), menu(Object.keys(offered).map((key) => [key, t(`group.${key.replace(".", "_")}`)]), group, (own) => pick({ group: own }))),
      h("label", {}, t("tables.measure"), menu(offered[group].map((key) => [key, t(`table.${key}`)]), name, (own) => pick({ name: own })))),
    h("div.sheet", { "aria-busy": !fresh }, grid(table)),
  ];
}
