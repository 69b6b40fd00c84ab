// The map of the categories; of a two-way table, its rows and columns.

import { button, menu, tick } from "../controls.js";
import { h } from "../dom.js";
import { startJob } from "../jobs.js";
import { COLOURS, ellipse, line, MUTED, RULE, tip } from "./plotting.js";
import { query, show, store } from "../store.js";
import { number, percent, t } from "../words.js";

const MARKERS = [["circle", "●", "○"], ["square", "■", "□"], ["triangle-up", "▲", "△"], ["diamond", "◆", "◇"], ["triangle-down", "▼", "▽"]];
const GREY = COLOURS.at(-1);
const CROWD = 60;
const NOTABLE = 2;
const THRESHOLDS = [0.005, 0.01, 0.02, 0.03, 0.05, 0.1];
const SHADES = ["#7d8892", "#3f7fa8", "#0b4a78", "#9c3d00"];

const keyOf = (point) => (point.role === "supplementary" ? `${point.key || point.question} ` : point.key);

/** Hues below zero are the questions that go without a colour. */
const shadeOf = (hue) => (hue < 0 ? GREY : COLOURS[hue % COLOURS.length]);
const markerOf = (hue) => MARKERS[Math.abs(hue + (hue < 0)) % MARKERS.length];

let hues = new Map();

/** A question keeps its colour while others come and go. A new one takes the report's, if free. */
function huesOf(points) {
  const wanted = new Map(points.map((point) => [keyOf(point), point.hue]));
  hues = new Map([...hues].filter(([key]) => wanted.get(key) >= 0 && hues.get(key) >= 0));
  const hasGrey = [...wanted.values()].some((hue) => hue < 0);
  for (const [key, hue] of wanted) {
    const isTaken = (own) => [...hues.values()].includes(own) || (hasGrey && shadeOf(own) === GREY);
    let free = hue >= 0 && isTaken(hue) ? 0 : hue;
    while (hue >= 0 && isTaken(free)) free += 1;
    if (!hues.has(key)) hues.set(key, free);
  }
  return new Map([...wanted.keys()].map((key) => [key, hues.get(key)]));
}

/** Its larger contribution to the two axes, in averages. */
const strength = (point, plane) => Math.max(...plane.map((axis) => point.contributions[axis - 1])) / (point.average || 1);
const quality = (point, plane) => plane.reduce((sum, axis) => sum + point.cos2[axis - 1], 0);

/** Until one is chosen, a crowded map keeps the points above the average. */
const shownThreshold = () => store.view.threshold
  ?? (store.state.reading.points.filter((point) => point.role === "active").length > CROWD ? "average" : 0);

/** A supplementary question's non-answers come and go with the passive ones. */
const isPassive = (point) => point.role === "passive" || (point.role === "supplementary" && point.nonAnswer && !store.state.table);
const isByChance = (point, plane) => plane.every((axis) => point.tests[axis - 1] !== null && Math.abs(point.tests[axis - 1]) < NOTABLE);

function isShown(point, plane, threshold) {
  const { hidden, passive, supplementary } = store.view;
  if (hidden.includes(keyOf(point)) || plane.some((axis) => point.at[axis - 1] === null)) return false;
  if (isPassive(point) && !passive) return false;
  if (point.role === "supplementary") return supplementary && !(threshold && isByChance(point, plane));
  if (point.role === "passive") return true;
  return !threshold || strength(point, plane) > (threshold === "average" ? 1 : threshold / point.average);
}

/** The places, among the result's points, of those that are on the map. */
export const shownPoints = (plane) => store.state.reading.points.flatMap((point, at) => (isShown(point, plane, shownThreshold()) ? [at] : []));

const SCALES = {
  contribution: { measure: strength, edges: [1, 2, 4], say: (edge) => `${number(edge)}×` },
  cos2: { measure: quality, edges: [0.1, 0.25, 0.5], say: (edge) => number(edge, 2) },
};

function colourOf(point, plane, hue) {
  const scale = SCALES[store.view.colour];
  if (!scale) return shadeOf(hue);
  if (point.role !== "active") return MUTED;
  return SHADES[scale.edges.filter((edge) => scale.measure(point, plane) > edge).length];
}

function tipOf(point, plane) {
  const place = (axis) => t(point.role === "active" ? "map.tip_active" : "map.tip", {
    number: axis, at: number(point.at[axis - 1], 2), contribution: percent(point.contributions[axis - 1]), cos2: number(point.cos2[axis - 1], 2),
  });
  const size = point.numeric || point.count === null ? "" : t("map.tip_count", { size: point.count, share: percent(point.frequency) });
  const role = point.role === "active" ? "" : t(`part.${point.role}`);
  return tip(point.answer || point.label, point.question, [size, role].filter(Boolean).join(" · "), ...plane.map(place));
}

/** With one axis, each variable has a line of its own. */
function placer(points, plane) {
  if (plane.length > 1) return (point) => plane.map((axis) => point.at[axis - 1]);
  const variables = [...new Set(points.map((point) => point.variable))];
  const reach = Math.max(...points.map((point) => Math.abs(point.at[0])));
  return (point) => [point.at[0], 1.6 * reach * (0.5 - (variables.indexOf(point.variable) + 0.5) / variables.length)];
}

/** Lines of one colour and dash share a trace, as each trace takes time to draw. */
function joined(lines) {
  return [...Map.groupBy(lines, (each) => JSON.stringify(each.line)).values()].map((group) =>
    ({ ...group[0], x: group.flatMap((each) => [...each.x, null]), y: group.flatMap((each) => [...each.y, null]) }));
}

function linesOf(dots, plane, ellipses) {
  const arrows = dots.filter(({ point }) => point.numeric).map(({ point, x, y, colour }) =>
    line([0, x], [plane.length > 1 ? 0 : y, y], colour, { dash: point.role === "active" ? "solid" : "dot" }));
  const ordered = dots.filter(({ point }) => point.role === "supplementary" && point.rank >= 0);
  const paths = [...Map.groupBy(ordered, ({ point }) => point.variable).values()].map((own) => {
    own.sort((a, b) => a.point.rank - b.point.rank);
    return line(own.map((dot) => dot.x), own.map((dot) => dot.y), own[0].colour, { width: 0.7 });
  });
  const outlines = ellipses.flatMap((each) => {
    const dot = dots.find(({ point }) => point.variable === each.variable && point.category === each.category);
    return dot && each.major !== null ? [ellipse(each, dot.colour, { width: 0.8 })] : [];
  });
  return joined([...arrows, ...paths, ...outlines]);
}

const showsEllipses = (plane) => store.view.confidence && store.state.reading.isResampled && plane.length > 1;

/** They come from resampling, which this starts if need be. */
function ellipseTick(plane) {
  const isComing = store.view.confidence && !!store.jobs.stability?.running;
  const change = (confidence) => {
    if (confidence && !store.state.reading.isResampled) startJob("stability", "resample").then(() => show({ confidence }));
    else show({ confidence });
  };
  return h("span", { title: t(plane.length > 1 ? "map.confidence_hint" : "reason.no_plane") },
    tick(t("map.confidence"), showsEllipses(plane) || isComing, change, { disabled: plane.length < 2 }));
}

export function categoryScene(plane) {
  const { view, state: { reading } } = store;
  const keyed = huesOf(reading.points);
  const threshold = shownThreshold();
  const points = reading.points.filter((point) => isShown(point, plane, threshold));
  const place = placer(points, plane);
  const dots = points.map((point) => {
    const [x, y] = place(point);
    const hue = keyed.get(keyOf(point));
    const isActive = point.role === "active";
    return {
      point, x, y, text: point.label, colour: colourOf(point, plane, hue), style: isActive ? "normal" : "italic",
      symbol: markerOf(hue)[0] + (isActive ? "" : "-open"),
      priority: isActive ? strength(point, plane) : Math.min(1, 10 * quality(point, plane)),
    };
  });
  const ellipses = (showsEllipses(plane) && query("ellipses", { axes: plane })?.ellipses) || [];
  const hasCircle = plane.length > 1 && points.some((point) => point.numeric && point.role === "active");
  const lines = linesOf(dots, plane, ellipses);
  const corners = lines.flatMap(({ x, y }) => x.map((own, at) => [own, y[at]]));
  const of = (key) => dots.map((dot) => dot[key]);
  return {
    signature: [view.threshold, view.hidden, view.supplementary, view.passive, view.colour, ellipses.length],
    extent: [...corners, ...dots.map(({ x, y }) => [x, y]), ...(hasCircle && points.every((point) => point.numeric || point.role !== "active") ? [[-1, -1], [1, 1]] : [])],
    marks: dots,
    traces: [
      ...(hasCircle ? [ellipse({ x: 0, y: 0, major: 1, minor: 1, angle: 0 }, RULE)] : []),
      ...lines,
      {
        type: "scatter", mode: "markers", x: of("x"), y: of("y"), hoverinfo: "text", hovertext: points.map((point) => tipOf(point, plane)),
        marker: { color: of("colour"), symbol: of("symbol"), size: 8, line: { width: dots.map((dot) => (dot.style === "normal" ? 0 : 1.2)) } },
      },
    ],
  };
}

/** It has the questions that are on the map, and those that were hidden by a click here. */
function legendOf(plane) {
  const { view: { hidden, colour }, state: { reading: { points } } } = store;
  const scale = SCALES[colour];
  const swatch = (shade, glyph) => h("i", { style: `color: ${shade}`, "aria-hidden": true }, glyph);
  const drawn = new Set(shownPoints(plane).map((at) => keyOf(points[at])));
  const entries = [...huesOf(points)].flatMap(([key, hue]) => {
    const { role } = points.find((point) => keyOf(point) === key);
    const isHidden = hidden.includes(key);
    const toggle = () => show({ hidden: isHidden ? hidden.filter((each) => each !== key) : [...hidden, key] });
    const glyph = swatch(scale ? MUTED : shadeOf(hue), markerOf(hue)[role === "active" ? 1 : 2]);
    return drawn.has(key) || isHidden
      ? [button([glyph, key || t("map.others")], toggle, { "aria-pressed": !isHidden, class: role, title: `${key} — ${t("map.toggle")}` })] : [];
  });
  const shades = scale ? SHADES.map((shade, at) =>
    h("span", {}, swatch(shade, "■"), at ? `> ${scale.say(scale.edges[at - 1])}` : `${t(`map.scale_${colour}`)} ≤ ${scale.say(scale.edges[0])}`)) : [];
  return [...shades, ...entries];
}

export function categoryTools(plane) {
  const { view, state: { reading: { points } } } = store;
  const thresholds = [[0, t("map.all")], ["average", t("map.above_average")], ...THRESHOLDS.map((share) => [share, `> ${percent(share)}`])];
  const colours = ["question", "contribution", "cos2"].map((key) => [key, t(`map.by_${key}`)]);
  const toggle = (key, has) => h("span", { title: !has && t("reason.no_points") },
    tick(t(`map.${key}`), has && view[key], (is) => show({ [key]: is }), { disabled: !has }));
  const hasSupplementary = points.some((point) => point.role === "supplementary");
  const isThinned = hasSupplementary && view.supplementary && shownThreshold() && !store.state.table;
  return {
    tools: [
      h("label", {}, t("map.threshold"), menu(thresholds, shownThreshold(), (threshold) => show({ threshold }))),
      h("label", {}, t("map.colour"), menu(colours, view.colour, (colour) => show({ colour }))),
      h("div.toggles", {},
        toggle("supplementary", hasSupplementary),
        toggle("passive", points.some(isPassive)),
        ellipseTick(plane)),
    ],
    legend: [legendOf(plane), isThinned ? h("small", {}, t("map.thinned")) : null],
  };
}
