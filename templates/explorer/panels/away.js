// Step 4: the brief, the report, the tables, a figure, and what gives this result again.

import { shownThreshold } from "../results/categories.js";
import { button, entry, field, fold, menu, reasonFor, section, tick } from "../controls.js";
import { h } from "../dom.js";
import { shownBy } from "../results/individuals.js";
import { jobStatus, startJob } from "../jobs.js";
import { shownFigure, shownPlane } from "../results/read.js";
import { send, store } from "../store.js";
import { t } from "../words.js";

const BRIEFS = ["brief_pdf", "brief_html", "brief_docx"];
const NEED_NO_AXES = [...BRIEFS, "codebook"];

function shown() {
  const { colour, supplementary, passive, ellipses } = store.view;
  const threshold = shownThreshold();
  const figure = shownFigure();
  return {
    figure: figure === "tables" ? "categories" : figure, axes: shownPlane(), supplementary, passive, ellipses: !!ellipses,
    ...(colour === "question" ? {} : { hue: colour }),
    contributing: threshold === "average", threshold: Number(threshold) || null, by: figure === "individuals" ? shownBy() : null,
  };
}

function file(kind) {
  const reason = reasonFor(kind) ?? (store.state.reading || NEED_NO_AXES.includes(kind) ? null : t("no_result"));
  const write = () => store.jobs[kind]?.running || startJob(kind, "write", { kind, shown: ["svg", "png"].includes(kind) ? shown() : {} });
  return h("div.file", { "data-key": kind },
    button(t(`file.${kind}`), write, { class: kind === (store.state.table ? "pdf" : "brief_pdf") && "main", disabled: !!reason, "aria-describedby": `about-${kind}` }),
    h("p.note", { id: `about-${kind}` }, reason ?? t(`about.${kind}`)),
    h("div.status", {}, jobStatus(kind)));
}

const set = (key) => (value) => send(key, "output", { [key]: value });

function reportOptions() {
  const { choices: { output }, table } = store.state;
  const typed = (key) => field(key, t(`output.${key}`), (own) => entry(output[key], (text) => set(key)(text.trim() || null), own));
  const among = (key, values) => field(key, t(`output.${key}`), (own) =>
    menu(values.map((value) => [value, t(`output.${key}_${value}`)]), output[key] ?? null, set(key), own));
  return [
    typed("title"), typed("subtitle"), typed("author"),
    h("div.pair", {}, among("paper", [null, "letter"]), among("tables", [null, "all"])),
    among("stability", [null, true, false]),
    among("typology", [null, true]),
    table ? null : tick(t("output.individuals"), output.individuals !== false, (has) => set("individuals")(has && null)),
  ];
}

export function awayPanel() {
  const { script } = store.state;
  return [
    h("h2", {}, t("step.away")),
    store.state.table ? null : section(t("away.brief"), BRIEFS.map(file)),
    section(t("away.report"), ["pdf", "html", "docx", "xlsx"].map(file), fold("output", t("away.options"), reportOptions)),
    section(t("away.figure"), ["png", "svg"].map(file)),
    section(t("away.again"), ["script", "study", "codebook", "model"].map(file)),
    script ? fold("script", t("away.script"), () => h("pre", {}, script)) : null,
  ];
}
