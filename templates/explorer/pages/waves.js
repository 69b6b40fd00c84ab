// Another wave of the same survey: what changed, and which questions were taken for the same.

import { button, entry, fileButton, fold, list, problemAt, section } from "../controls.js";
import { h } from "../dom.js";
import { files } from "../jobs.js";
import { dropBox, upload } from "../panels/data.js";
import { query, send, store } from "../store.js";
import { t } from "../words.js";
import { documentPane } from "./document.js";

export const hasTracker = () => store.state.waves.length > 0 && !store.state.waves.some((each) => each.isLacking);

function waveRow({ label, name, isLacking }, at) {
  const file = name ?? store.state.name ?? t("data.frame");
  return h("div.wave", {},
    h("div.searching", {},
      entry(label, (text) => send("wave", "name_wave", { label, name: text }), { "aria-label": t("waves.name", { file }) }),
      at ? button("↑", () => send("wave", "move_wave", { label }), { "aria-label": t("waves.earlier", { label }), title: t("waves.earlier", { label }) }) : null,
      name ? button("×", () => send("wave", "remove_wave", { label }), { "aria-label": `${t("targets.remove")}: ${label}`, title: t("targets.remove") }) : null),
    isLacking ? h("p.notice", {}, t("waves.lacking", { file })) : h("p.note", {}, file));
}

const wordings = (texts) => texts.map(([label, text]) => h("p", {}, h("b", {}, `${label} `), text));

function matches() {
  const found = query("matches", {});
  if (!found || found.problem) return null;
  const { notes, pairs, reworded } = found;
  const match = (variable, label, column) => () => send("match", "match", { variable, label, column });
  const pair = ({ variable, label, column, texts }) => h("div.doubt", {}, wordings(texts), h("p", {}, button(t("waves.same"), match(variable, label, column))));
  const given = ([variable, label, column]) => h("p.note", {}, `${variable} = ${column} (${label}) `, button(t("targets.remove"), match(variable, label, ""), { class: "small" }));
  return [
    section(t("waves.compared"), list(notes), store.state.choices.matches.map(given), problemAt("match")),
    pairs.length ? fold("pairs", t("waves.pairs", { count: pairs.length }), () => pairs.map(pair), true) : null,
    reworded.length ? fold("reworded", t("waves.reworded", { count: reworded.length }), () => reworded.map((texts) => h("div.margin", {}, wordings(texts)))) : null,
  ];
}

export const wavesPanel = () => [
  section(t("waves.title"), h("div", {}, store.state.waves.map(waveRow)),
    fileButton(t("waves.add"), (chosen) => upload(chosen, "wave")), problemAt("wave")),
  hasTracker() ? [section(t("brief.take"), files("changes_pdf", "changes_pptx", "changes_docx")), matches()] : null,
];

export const wavesPane = () => (hasTracker() ? documentPane("changes")
  : h("main.empty", { "data-key": "no waves", "data-role": "wave" }, h("h2", {}, t("waves.invitation")), h("p", {}, t("waves.hint")),
    dropBox(t("data.drop"), "wave")));
