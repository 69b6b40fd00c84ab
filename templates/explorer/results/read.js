// The map's page, which stays in sight during the other steps: a figure or a table, and what it says.

import { categoryScene, categoryTools } from "./categories.js";
import { alert, button, menu } from "../controls.js";
import { h } from "../dom.js";
import { findings } from "./findings.js";
import { cloudScene, cloudTools, regionProfile } from "./individuals.js";
import { drawMap, mapKeys, zoomButtons } from "./map.js";
import { drawScree } from "./scree.js";
import { show, store } from "../store.js";
import { tablePane } from "./tables.js";
import { t } from "../words.js";

const FIGURES = ["categories", "individuals", "scree", "tables"];

/** Why the result has no such figure, if it has none. */
function lacking(figure) {
  const { hasIndividuals, axes } = store.state.reading;
  if (figure !== "individuals") return null;
  return !hasIndividuals ? t("reason.no_individuals") : axes.length < 2 ? t("reason.no_plane") : null;
}

export const shownFigure = () => (lacking(store.view.figure) ? "categories" : store.view.figure);

/** The axes' numbers. With one axis, the map is a line. */
export function shownPlane() {
  const count = store.state.reading.axes.length;
  return store.view.axes.every((axis) => axis <= count) ? store.view.axes : [1, 2].slice(0, count);
}

function planeMenus() {
  const plane = shownPlane();
  const options = store.state.reading.axes.map((axis, at) => [at + 1, axis.title]);
  const change = (side) => (axis) => {
    const axes = axis === plane[1 - side] ? plane.toReversed() : plane.with(side, axis);
    show({ axes, zoom: null });
  };
  return ["across", "up"].map((key, side) => plane.length < 2 ? null
    : h("label", {}, t(`map.${key}`), menu(options, plane[side], change(side))));
}

function mapPane(figure) {
  const plane = shownPlane();
  const { tools, legend } = (figure === "categories" ? categoryTools : cloudTools)(plane);
  return [
    h("div.toolbar", {}, planeMenus(), tools),
    h("div.frame", { tabindex: 0, role: "group", "aria-label": t("map.keys"), onkeydown: mapKeys },
      h("div.figure", { id: "map", "data-foreign": true }), zoomButtons()),
    h("div.legend", { class: figure }, legend),
  ];
}

function contents(figure) {
  if (figure === "tables") return tablePane();
  if (figure !== "scree") return mapPane(figure);
  return [
    h("p.note", {}, `${store.state.reading.scree.text} ${t("scree.hint")}`),
    h("div.frame", {}, h("div.figure", { id: "scree", "data-foreign": true })),
  ];
}

const toCautions = (block) => document.querySelector(".cautions")?.scrollIntoView({ block });

/** Where the findings lie below the map, this keeps their cautions in sight. */
function cautionStrip() {
  const { cautions } = store.state.reading;
  return cautions.length ? button([h("b", {}, t("findings.n_cautions", { count: cautions.length })), ` ${cautions[0].text}`],
    () => toCautions("start"), { class: "caution-strip" }) : null;
}

let seen = [];

/** Where they lie beside the map, they are scrolled to when there is a new one. */
export function revealCautions() {
  const kinds = store.state?.reading?.cautions.map((each) => each.kind) ?? [];
  const isBeside = document.querySelector(".caution-strip")?.offsetParent === null;
  if (isBeside && kinds.some((kind) => !seen.includes(kind))) toCautions("start");
  seen = kinds;
}

export function readingPane() {
  const { reading, problem, table, parts } = store.state;
  if (!reading) {
    const isUnticked = parts?.isEmpty;
    return h("main.empty", { "data-key": "empty" }, h("h2", {}, t("no_result")), isUnticked ? h("p", {}, problem) : [alert(problem), h("p", {}, t("no_result_hint"))]);
  }
  const figure = shownFigure();
  const tab = (key) => button(t(key === "categories" && table ? "figure.two_way" : `figure.${key}`), () => show({ figure: key, zoom: null }),
    { "aria-pressed": figure === key, disabled: !!lacking(key), title: lacking(key) });
  return h("main", {}, h("div.reading", {},
    h("section.shown", {},
      h("div.tabs", { role: "group", "aria-label": t("step.read") }, FIGURES.map(tab)),
      cautionStrip(),
      h("div.contents", { "data-key": figure }, contents(figure))),
    h("section.findings", {}, figure === "individuals" ? regionProfile(shownPlane()) : null, findings())));
}

export function drawFigure() {
  const figure = store.state?.reading && document.querySelector(".shown") && shownFigure();
  if (figure === "scree") drawScree(document.getElementById("scree"));
  if (figure !== "categories" && figure !== "individuals") return;
  const plane = shownPlane();
  const scene = (figure === "categories" ? categoryScene : cloudScene)(plane);
  if (scene) drawMap(document.getElementById("map"), plane, scene);
}
