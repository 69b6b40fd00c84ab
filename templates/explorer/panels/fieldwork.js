// Who answered in earnest, and weighting to targets.

import { alert, button, entry, field, fileButton, fold, list, menu, problemAt, searchedMenu, tick, titleOf, variables } from "../controls.js";
import { h } from "../dom.js";
import { query, send, show, store } from "../store.js";
import { number, percent, t } from "../words.js";
import { upload } from "./data.js";

const TRIMS = [2, 3, 4, 5, 8];
const heads = (...keys) => h("thead", {}, h("tr", {}, keys.map((key, at) => h("th", { scope: "col", class: !at && "text" }, t(key)))));

let lastChecks = null;

function checks() {
  const found = lastChecks = query("checks", {}) ?? lastChecks;
  if (!found) return h("p.note", { role: "status" }, t("working"));
  if (found.problem) return alert(found.problem);
  const row = ({ check, count, share, rows, byChance, basis, isExcluded }) => h("tr", {},
    h("th.text", { scope: "row" }, t(`checks.${check}`), h("small.beneath", {}, basis),
      count ? h("small.beneath", {}, t(count > rows.length ? "cloud.first_rows" : "cloud.rows", { rows: rows.join(", "), more: count - rows.length })) : null),
    h("td", {}, `${number(count)} (${percent(share)})`),
    h("td", {}, percent(byChance)),
    h("td", {}, tick(t("checks.leave_out"), isExcluded, (excluded) => send("exclude", "exclude", { check, excluded }),
      { "aria-label": `${t("checks.leave_out")}: ${t(`checks.${check}`)}`, disabled: !count && !isExcluded })));
  return [
    h("p.note", {}, t("checks.hint")),
    found.checks.length ? h("table.figures", {}, heads("checks.check", "checks.flagged", "checks.by_chance", "checks.blank"), h("tbody", {}, found.checks.map(row))) : null,
    problemAt("exclude"),
    h("div.note", {}, list(found.absent)),
  ];
}

function marginTable({ names, rows }) {
  const title = names.map(titleOf).join(" × ");
  const edit = () => draft(names[0], Object.fromEntries(rows.map(([answer, target]) => [answer, number(100 * target, 1)])));
  return h("div.margin", {},
    h("div.buttons", {}, h("b", {}, title),
      names.length === 1 ? button(t("targets.change"), edit, { class: "small" }) : null,
      button(t("targets.remove"), () => send("targets", "target", { names, shares: [] }), { class: "small", "aria-label": `${t("targets.remove")}: ${title}` })),
    h("table.figures", {}, heads("targets.answer", "targets.before", "targets.target", "targets.after"),
      h("tbody", {}, rows.map(([answer, target, before, after]) =>
        h("tr", {}, h("th.text", { scope: "row" }, answer), [before, target, after].map((share) => h("td", {}, percent(share))))))));
}

const draft = (name, typed = {}) => show({ target: name && { name, typed } });
const amountIn = (text) => Number(text.replace(/[%\s]/g, "").replace(",", "."));

function targetForm() {
  const { name, typed } = store.view.target;
  const { questions, categorical } = store.state.survey;
  const { answers } = questions.find(({ items }) => items.some((item) => item.name === name));
  const labels = categorical[name].filter((label) => answers.some((each) => each.label === label && each.count && !each.nonAnswer));
  const textOf = (label) => (Object.hasOwn(typed, label) ? typed[label] : "");
  const given = labels.filter((label) => textOf(label).trim());
  const total = given.reduce((sum, label) => sum + amountIn(textOf(label)), 0);
  const apply = async () => {
    await send("target", "target", { names: [name], shares: given.map((label) => [[label], amountIn(textOf(label))]) });
    if (store.problem) return;
    draft(null);
    document.querySelector("[data-key=targets]").scrollIntoView({ block: "nearest" });
  };
  const row = (label) => h("tr", {}, h("th.text", { scope: "row" }, label),
    h("td", {}, entry(textOf(label), () => {}, {
      inputmode: "decimal", "aria-label": `${t("targets.target")}: ${label}`,
      oninput: (event) => draft(name, { ...typed, [label]: event.target.value }),
    })));
  return h("div.margin", {},
    h("table.figures", {}, heads("targets.answer", "targets.percent"), h("tbody", {}, labels.map(row))),
    h("p.note", {}, Number.isNaN(total) ? t("targets.no_number") : t("targets.total", { total: number(total, 1) })),
    h("div.buttons", {},
      button(t("targets.apply"), apply, { class: "main", disabled: !given.length || Number.isNaN(total) }),
      button(t("keep.cancel"), () => draft(null))));
}

function targets() {
  const { weighting: { margins, trim, range, effective, count }, categorical } = store.state.survey;
  const name = Object.hasOwn(categorical, store.view.target?.name) ? store.view.target.name : null;
  const trims = [...new Set([...TRIMS, trim ?? TRIMS[0]])].map((times) => [times, t("targets.times", { times: number(times, times % 1 ? 1 : 0) })]);
  return [
    h("p.note", {}, t("targets.hint")),
    h("div", {}, margins.map(marginTable)),
    margins.length ? h("div", {},
      h("p", {}, t("targets.cost", { low: number(range[0], 2), high: number(range[1], 2), count, effective })),
      field("trim", t("targets.trim"), (own) => menu([[null, t("targets.no_trim")], ...trims], trim, (times) => send("trim", "trim", { trim: times }), own))) : null,
    field("new_target", t("targets.add"), (own) => searchedMenu("new_target", [[null, t("choose")], ...variables()], name, (chosen) => draft(chosen), own)),
    name ? targetForm() : null,
    problemAt("target"),
    h("p.note", {}, fileButton(t("targets.file"), (files) => upload(files, "targets")), " ", t("targets.file_hint")),
    problemAt("targets"),
  ];
}

export function fieldworkFolds() {
  const { excluded, margins } = store.state.survey.weighting;
  return [
    fold("checks", [t("checks.title"), h("small", {}, excluded ? t("checks.excluded", { count: excluded }) : t("checks.nobody"))], checks),
    fold("targets", [t("targets.title"), h("small", {}, margins.length ? t("targets.count", { count: margins.length }) : t("targets.none"))], targets),
  ];
}
