// What the result says: its cautions with their remedies, and each axis with its poles.

import { button, entry, fold, list, problemAt } from "../controls.js";
import { h } from "../dom.js";
import { jobStatus, startJob } from "../jobs.js";
import { send, show, store } from "../store.js";
import { capital, number, percent, t } from "../words.js";

const rowTable = (rows) => h("div.scrolling", {}, h("table.rows", {},
  h("thead", {}, h("tr", {}, ["findings.row", "findings.place", "column.contribution"].map((key) => h("th", { scope: "col" }, t(key))))),
  h("tbody", {}, rows.map(([row, place, share]) => h("tr", {}, h("th", { scope: "row" }, String(row)), h("td", {}, number(place, 2)), h("td", {}, percent(share)))))));

function caution({ text, step, remedies, rows }, at) {
  const { version } = store.state;
  const control = `caution ${at}`;
  const remedy = ({ key, text: words }) => button(words, () => send(control, "remedy", { version, caution: at, key }));
  const buttons = [...remedies.map(remedy), ...(step ? [button(t(`findings.go_${step}`), () => show({ step }))] : [])];
  return h("div.caution", {},
    h("p", {}, text),
    rows.length ? rowTable(rows) : null,
    buttons.length ? h("div.buttons", {}, buttons) : h("p.note", {}, t("findings.no_remedy")),
    problemAt(control));
}

const pole = (entries, side) => h("ul.pole", { "aria-label": t(`findings.${side}`) },
  entries.map(({ subject, answers }) => h("li", {}, subject ? h("span", {}, `${subject} `) : null, answers)));

function axisCard({ name, rate, readable, poles, verdict }, at) {
  const axis = at + 1;
  const control = `axis ${axis}`;
  return h("div.axis", { "data-key": axis },
    h("div.axis-head", {},
      h("h4", {}, t("axis", { number: axis })),
      entry(name, (text) => send(control, "name", { axis, name: text }),
        { placeholder: t("findings.name"), "aria-label": t("findings.name_axis", { number: axis }) }),
      button(t("findings.flip"), () => send(control, "flip", { axis }),
        { class: "small", "aria-label": t("findings.flip_axis", { number: axis }) })),
    h("p.note", {}, rate, verdict ? h("b.verdict", { class: verdict }, t(`verdict.${verdict}`)) : null),
    // A table's axes describe that table, even where chance would give them.
    readable || store.state.table ? h("div.poles", {}, pole(poles[0], "negative"), pole(poles[1], "positive")) : h("p.note", {}, t("findings.chance")),
    problemAt(control));
}

function stability() {
  const { isResampled } = store.state.reading;
  const isRunning = store.jobs.stability?.running;
  return h("div.stability", {},
    button(t("findings.resample"), () => isResampled || isRunning || startJob("stability", "resample"), { "aria-disabled": isResampled || !!isRunning }),
    h("p.note", {}, t(isResampled ? "findings.resampled" : "findings.resample_hint")),
    jobStatus("stability"));
}

export function findings() {
  const { reading: { overview, cautions, axes, supplementary, notes }, warnings } = store.state;
  return [
    h("p.overview", { "aria-live": "polite" }, overview),
    h("div", {}, warnings.map((text) => h("p.warning", {}, capital(text)))),
    h("div.cautions", {}, cautions.length ? h("h3", {}, t("findings.cautions")) : null, cautions.map(caution)),
    h("div", {}, h("h3", {}, t("findings.axes")), axes.map(axisCard)),
    stability(),
    supplementary.length ? fold("supplementary", t("findings.supplementary"), () => list(supplementary), true) : null,
    notes.length ? fold("notes", t("findings.notes", { count: notes.length }), () => list(notes)) : null,
  ];
}
