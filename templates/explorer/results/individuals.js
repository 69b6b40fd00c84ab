// The cloud of individuals, its groups, and who lies inside a line drawn on it.

import { alert, button, menu, searchedMenu, variables } from "../controls.js";
import { h } from "../dom.js";
import { hasSegments } from "../pages/segments.js";
import { ACCENT, ellipse, INK, line, RULE, tip } from "./plotting.js";
import { query, show, store } from "../store.js";
import { number, percent, t } from "../words.js";

const FAR = 1e6;
const QUARTERS = { upper_left: [-1, 1], upper_right: [1, 1], lower_left: [-1, -1], lower_right: [1, -1] };
const LARGEST_DOT = 24;
const FAINTEST = 0.02;

/** A variable's name, or true for the segments. */
export function shownBy() {
  const { by } = store.view;
  return (by === true ? hasSegments() : Object.hasOwn(store.state.survey.categorical, by)) ? by : null;
}

const cloudOf = (plane) => query("cloud", { axes: plane, by: shownBy() });

/** An outline means nothing on other axes. */
function regionOn(plane) {
  const { region } = store.view;
  return region?.axesVersion === store.state.axesVersion && String(region.axes) === String(plane) ? region : null;
}

const surround = (plane, outline, quarter = null) =>
  show({ region: { outline, quarter, axes: plane, axesVersion: store.state.axesVersion } });

const places = (plane, x, y) => [x, y].map((at, side) => `${t("axis", { number: plane[side] })}: ${number(at, 2)}`);

/** Those who answered alike share one larger dot, which is also quicker to draw. */
function dotTrace([across, up], plane, labels, colourOf, marker) {
  const people = across.map((x, at) => ({ x, y: up[at], label: labels?.[at] }));
  const dots = [...Map.groupBy(people, ({ x, y, label }) => `${x} ${y} ${label}`).values()]
    .map((alike) => ({ ...alike[0], count: alike.length }));
  // Groups' mean points and their labels must stand out from the dots.
  const opacity = labels ? 0.3 : 0.55;
  const smallest = dots.length > 800 ? 5 : 6.5;
  return {
    type: "scatter", mode: "markers", x: dots.map(({ x }) => x), y: dots.map(({ y }) => y), hoverinfo: "text",
    hovertext: dots.map(({ x, y, label, count }) => tip(t("cloud.individuals", { count }), label, ...places(plane, x, y))),
    marker: {
      color: dots.map(({ label }) => colourOf(label)), opacity, line: { width: 0 },
      size: dots.map(({ count }) => Math.min(smallest * count ** 0.35, LARGEST_DOT)), ...marker,
    },
    unselected: { marker: { opacity } },
  };
}

function densityTrace({ density, steps }, colour) {
  return {
    type: "heatmap", x: steps[0], y: steps[1], z: density.map((row) => row.map(Math.sqrt)), zsmooth: "best",
    colorscale: [[0, "white"], [1, colour]], showscale: false, hoverinfo: "skip",
  };
}

export function cloudScene(plane) {
  const cloud = cloudOf(plane);
  if (!cloud) return null;
  if (cloud.problem) return { signature: cloud.problem, extent: [], marks: [], traces: [] };
  const { dots, aside, labels, groups, density, steps } = cloud;
  const { tool, ellipses } = store.view;
  const region = regionOn(plane);
  const colours = new Map(groups.map((group, at) => [group.category, cloud.colours[at]]));
  const marks = groups.map((group, at) => ({ ...group, text: group.label, colour: cloud.colours[at], style: "normal", priority: group.count }));
  const outlines = marks.filter((each) => each.count > 2 && each[ellipses]?.major)
    .map((each) => ellipse({ ...each, ...each[ellipses] }, each.colour, { width: 1.4 }));
  const pairs = ([x, y]) => x.map((own, at) => [own, y[at]]);
  const filled = density?.flatMap((row, up) => row.flatMap((z, across) => (z > FAINTEST ** 2 ? [[steps[0][across], steps[1][up]]] : [])));
  const closed = region && [...region.outline, region.outline[0]];
  return {
    signature: [shownBy(), tool, ellipses, region],
    extent: [...(filled ?? pairs(dots)), ...pairs(aside), ...outlines.flatMap(({ x, y }) => pairs([x, y]))],
    marks,
    drag: tool,
    onLasso: (outline) => surround(plane, outline),
    traces: [
      ...(density ? [densityTrace(cloud, groups.length ? "#7d8892" : ACCENT)] : []),
      // Plotly offers its lasso only where there is a marker, which a density lacks.
      density ? { ...dotTrace([[0], [0]], plane, null, () => RULE, { opacity: 0 }), hoverinfo: "skip" }
        : dotTrace(dots, plane, labels, (label) => (labels ? colours.get(label) ?? RULE : ACCENT)),
      dotTrace(aside, plane, aside[0].map(() => t("cloud.aside")), () => INK, { symbol: "x", opacity: 1 }),
      ...outlines,
      ...(closed ? [{ ...line(closed.map(([x]) => x), closed.map(([, y]) => y), INK, { dash: "dot" }), fill: "toself", fillcolor: "rgba(27, 90, 134, 0.08)" }] : []),
      {
        type: "scatter", mode: "markers", x: marks.map((each) => each.x), y: marks.map((each) => each.y), hoverinfo: "text",
        hovertext: marks.map((each) => tip(each.label, t("map.tip_count", { size: each.count, share: percent(each.frequency) }), ...places(plane, each.x, each.y))),
        marker: { color: marks.map((each) => each.colour), size: 12, symbol: "diamond", line: { color: "white", width: 1.5 } },
      },
    ],
  };
}

export function cloudTools(plane) {
  const { view } = store;
  const cloud = cloudOf(plane);
  const by = shownBy();
  const isPlaced = cloud?.groups.some((group) => group.confidence) ?? true;
  const kinds = [[null, t("cloud.no_ellipse")], ["concentration", t("cloud.concentration")],
    ["confidence", t("cloud.confidence") + (isPlaced ? "" : ` — ${t("reason.not_placed")}`), !isPlaced]];
  const key = (group, at) => h("span", {}, h("i", { style: `color: ${cloud.colours[at]}` }, "◆"), group.label);
  return {
    tools: [
      h("label.wide", {}, t("map.colour"), searchedMenu("by", [[null, t("none")], ...(hasSegments() ? [[true, t("page.segments")]] : []), ...variables()], by, (own) => show({ by: own }), { "aria-label": t("map.colour") })),
      h("label", {}, t("cloud.drag"), menu(["lasso", "pan"].map((tool) => [tool, t(`cloud.${tool}`)]), view.tool, (tool) => show({ tool }))),
      h("label", { title: !by && t("reason.no_groups") }, t("cloud.ellipses"),
        menu(kinds, by && view.ellipses, (ellipses) => show({ ellipses }), { disabled: !by })),
    ],
    legend: cloud?.problem ? alert(cloud.problem)
      : cloud && [...cloud.groups.map(key), cloud.nOthers ? h("span", {}, t("cloud.others", { count: cloud.nOthers })) : null,
        h("span", {}, t(cloud.density ? "cloud.density" : "cloud.dots", { count: cloud.count }))],
  };
}

function traitTable(traits) {
  const figure = (trait, key) => h("td", {}, trait.answer === null ? number(trait[key], 2) : percent(trait[key], 0));
  const row = (trait) => h("tr", { class: trait.role === "supplementary" && "placed" },
    h("th.text", { scope: "row" }, trait.answer === null ? t("cloud.mean", { name: trait.variable })
      : [trait.answer.includes(trait.variable) ? null : h("span", {}, `${trait.variable} `), trait.answer]),
    figure(trait, "inside"), figure(trait, "overall"));
  return h("table.traits", {},
    h("thead", {}, h("tr", {}, ["trait", "inside", "overall"].map((key, at) => h("th", { scope: "col", class: !at && "text" }, t(`cloud.${key}`))))),
    h("tbody", {}, traits.map(row)));
}

function profile({ problem, count, share, rows, more, traits }) {
  if (problem) return alert(problem);
  return [
    h("p", {}, h("b", {}, t("cloud.found", { count, share: percent(share) }))),
    traits.length ? [traitTable(traits), h("p.note", {}, t("cloud.descriptive"), traits.some((each) => each.answer === null && each.variable.includes("→")) && ` ${t("cloud.steps")}`)] : count ? h("p.note", {}, t("cloud.no_traits")) : null,
    count ? h("p.note", {}, t(more ? "cloud.first_rows" : "cloud.rows", { rows: rows.join(", "), more })) : null,
  ];
}

export function regionProfile(plane) {
  const region = regionOn(plane);
  const found = region && query("region", { axes: plane, outline: region.outline });
  const quarter = (key) => {
    if (!key) return show({ region: null });
    const [x, y] = QUARTERS[key].map((sign) => sign * FAR);
    return surround(plane, [[0, 0], [x, 0], [x, y], [0, y]], key);
  };
  const options = [[null, t("cloud.quarter")], ...Object.keys(QUARTERS).map((key) => [key, t(`cloud.${key}`)])];
  return h("div.region", {},
    h("h3", {}, t("cloud.who")),
    h("p.note", {}, t("cloud.hint")),
    h("div.buttons", {},
      menu(options, region?.quarter ?? null, quarter, { "aria-label": t("cloud.quarter") }),
      region ? button(t("cloud.clear"), () => quarter(null)) : null),
    h("div", { "aria-live": "polite" }, found ? profile(found) : null));
}
