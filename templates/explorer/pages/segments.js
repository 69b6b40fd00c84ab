// Segments: their number, their names, and a page on each.

import { alert, button, choice, entry, fold, list, problemAt, section } from "../controls.js";
import { h } from "../dom.js";
import { file, files } from "../jobs.js";
import { choose, query, send, show, store } from "../store.js";
import { knows, number, percent, t } from "../words.js";
import { documentPane } from "./document.js";

export const hasSegments = () => !store.state.reasons.typing;

const counts = (key, say) => store.start.offered[key].map((value) => [value, knows(`${key}.${value}`) ? t(`${key}.${value}`) : say(value)]);

function segmentRow({ cluster, name, suggested, frequency, colour }) {
  return h("div.segment", {},
    h("i", { style: `color: ${colour}` }, "◆"),
    entry(name, (text) => send("segment", "name_segment", { number: cluster, name: text }),
      { placeholder: suggested, title: suggested, list: "earlier-names", "aria-label": t("segmenting.name", { number: cluster }) }),
    h("small", {}, percent(frequency, 0)));
}

function solutions() {
  const found = query("solutions", {});
  if (!found) return h("p.note", { role: "status" }, t("working"));
  if (found.problem) return alert(found.problem);
  const heads = ["count", "smallest", "recurs"].map((key) => h("th", { scope: "col" }, t(`segmenting.${key}`)));
  const row = ({ n_clusters: count, smallest_share: share, lowest_jaccard: overlap }) => h("tr", {},
    h("td", {}, button(number(count), () => choose("segments", count), { class: "small" })), h("td", {}, percent(share, 0)), h("td", {}, percent(overlap, 0)));
  return [h("table", {}, h("thead", {}, h("tr", {}, heads)), h("tbody", {}, found.solutions.map(row))), h("p.note", {}, t("segmenting.solutions_hint"))];
}

let last = {};

function named() {
  const fresh = query("segments", {});
  if (fresh) last = { name: store.state.name, found: fresh };
  const found = last.name === store.state.name ? last.found : null;
  if (!found) return null;
  if (found.problem) return choice("segment_method");
  const onMap = () => show({ page: "map", figure: "individuals", by: true, zoom: null });
  return [
    h("section", {}, h("h3", {}, t("segmenting.names")),
      h("div", {}, found.segments.map(segmentRow)),
      h("datalist", { id: "earlier-names" }, found.earlier.map((name) => h("option", {}, name))),
      problemAt("segment"),
      h("div.buttons", {},
        button(t("segmenting.on_map"), onMap, { disabled: store.state.reading.axes.length < 2 }),
        button(t("segmenting.cross"), () => choose("by_segments", true).then(() => show({ page: "crossing" }))))),
    section(t("brief.take"), files("segments_pdf", "segments_pptx", "segments_xlsx")),
    fold("solutions", t("segmenting.solutions"), solutions),
    fold("typing", t("segmenting.again"), () =>
      [choice("typing_questions", counts("typing_questions", number)), file("typing"), file("segments_framestat")]),
    fold("segmenting", t("segmenting.how"), () => [choice("segment_method"), list(found.notes)]),
  ];
}

export const segmentsPanel = () => [
  choice("segments", counts("segments", number)),
  hasSegments() ? named() : null,
];

export function segmentsPane() {
  if (hasSegments()) return documentPane("segments", t("segmenting.working"));
  const { reading, table } = store.state;
  return h("main.empty", { "data-key": "no segments" }, h("h2", {}, t("segmenting.invitation")), h("p", {}, t("segmenting.hint")),
    reading && !table ? button(t("segmenting.find"), () => choose("segments", "auto"), { class: "main" }) : alert(t("segmenting.no_model")));
}
