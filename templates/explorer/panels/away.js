// Step 4: the brief, the report, the tables, a figure, and what gives this result again.

import { entry, field, fold, menu, section, tick } from "../controls.js";
import { h } from "../dom.js";
import { file, files } from "../jobs.js";
import { hasSegments } from "../pages/segments.js";
import { hasTracker } from "../pages/waves.js";
import { shownPoints } from "../results/categories.js";
import { shownBy } from "../results/individuals.js";
import { shownFigure, shownPlane } from "../results/read.js";
import { send, store } from "../store.js";
import { t } from "../words.js";

function shown() {
  if (!store.state.reading) return {};
  const { colour, ellipses, confidence } = store.view;
  const [figure, axes] = [shownFigure(), shownPlane()];
  if (figure === "scree") return { figure };
  if (figure === "individuals") return { figure, axes, by: shownBy(), ellipses: !!ellipses };
  return { figure: "categories", axes, points: shownPoints(axes), confidence, ...(colour === "question" ? {} : { hue: colour }) };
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
  const { script, survey } = store.state;
  const plain = (...kinds) => kinds.map((kind) => file(kind));
  return [
    h("h2", {}, t("step.away")),
    fold("output", t("away.options"), reportOptions),
    survey ? section(t("away.brief"), files("brief_pdf", "brief_pptx", "brief_docx", "brief_html")) : null,
    survey ? section(t("page.crossing"), plain("banner_xlsx")) : null,
    hasSegments() ? section(t("page.segments"), plain("segments_pdf", "segments_pptx")) : null,
    survey && hasTracker() ? section(t("page.waves"), plain("changes_pdf", "changes_pptx")) : null,
    section(t("away.report"), file("pdf", { isMain: !survey }), plain("html", "docx", "xlsx")),
    section(t("away.figure"), ["png", "svg"].map((kind) => file(kind, { shown: shown() }))),
    section(t("away.again"), plain("script", "study", "codebook", "model")),
    script ? fold("script", t("away.script"), () => h("pre", {}, script)) : null,
  ];
}
