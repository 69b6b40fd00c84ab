// A plane with equal scales: its frame, its zoom and its labels. A scene says what is on it.

import { button } from "../controls.js";
import { h } from "../dom.js";
import { LABEL_SIZE, placeLabels } from "./labels.js";
import { axisOf, CONFIG, layoutOf, line, MUTED, plain } from "./plotting.js";
import { show, store } from "../store.js";
import { t } from "../words.js";

const MARGIN = { l: 52, r: 6, t: 26, b: 44 };
const PADDING = [46, 26];
const NARROW = 440;
const STEP = 1.5;
const PAN = 60;

/** The centre, and the length of a pixel, of what is drawn. */
let frame = null;
let drawn = null;

function fitted(points, width, height) {
  const [across, up] = [0, 1].map((side) => points.reduce(
    ([low, high], point) => [Math.min(low, point[side]), Math.max(high, point[side])], [0, 0]));
  const pixel = Math.max((across[1] - across[0]) / (width - 2 * PADDING[0]), (up[1] - up[0]) / (height - 2 * PADDING[1]));
  return { x: (across[0] + across[1]) / 2, y: (up[0] + up[1]) / 2, pixel: pixel > 0 ? pixel : 0.01 };
}

/** The point at this offset from the centre, in pixels, stays where it is. */
function zoom(factor, right = 0, down = 0) {
  const pixel = frame.pixel / factor;
  show({ zoom: { x: frame.x + right * (frame.pixel - pixel), y: frame.y - down * (frame.pixel - pixel), pixel } });
}

const pan = (right, up) => show({ zoom: { ...frame, x: frame.x + right * frame.pixel, y: frame.y + up * frame.pixel } });
const showAll = () => show({ zoom: null });

const KEYS = {
  "+": () => zoom(STEP), "=": () => zoom(STEP), "-": () => zoom(1 / STEP), 0: showAll,
  ArrowLeft: () => pan(-PAN, 0), ArrowRight: () => pan(PAN, 0), ArrowUp: () => pan(0, PAN), ArrowDown: () => pan(0, -PAN),
};

export function mapKeys(event) {
  if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
}

export const zoomButtons = () => h("div.zoom", {},
  button("+", KEYS["+"], { "aria-label": t("map.zoom_in"), title: t("map.zoom_in") }),
  button("−", KEYS["-"], { "aria-label": t("map.zoom_out"), title: t("map.zoom_out") }),
  button(t("map.show_all"), showAll, { "aria-disabled": !store.view.zoom }));

function listen(element) {
  element.on("plotly_relayout", (change) => {
    if (!("xaxis.range[0]" in change || "yaxis.range[0]" in change)) return;
    const [x, y] = [element.layout.xaxis, element.layout.yaxis].map(({ range }) => (range[0] + range[1]) / 2);
    show({ zoom: { ...frame, x, y } });
  });
  element.on("plotly_selected", (event) => {
    const { x, y } = event?.lassoPoints ?? {};
    if (x?.length > 2) drawn.scene.onLasso(x.map((own, at) => [own, y[at]]));
  });
  element.addEventListener("wheel", (event) => {
    // Where the page scrolls, the wheel is left to it; a pinch comes with ctrlKey.
    if (!event.ctrlKey && getComputedStyle(element.closest(".shown")).getPropertyValue("--fixed") !== "1") return;
    event.preventDefault();
    const box = element.getBoundingClientRect();
    const right = event.clientX - (box.left + box.right + MARGIN.l - MARGIN.r) / 2;
    const down = event.clientY - (box.top + box.bottom + MARGIN.t - MARGIN.b) / 2;
    zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 250), right, down);
  }, { passive: false });
}

function labelTraces(marks, width, height) {
  const inPixels = marks.map((mark) =>
    ({ ...mark, x: width / 2 + (mark.x - frame.x) / frame.pixel, y: height / 2 - (mark.y - frame.y) / frame.pixel }));
  const { placed, inSight } = placeLabels(inPixels, width, height);
  const of = (key) => placed.map(({ mark }) => mark[key]);
  const across = (x) => frame.x + (x - width / 2) * frame.pixel;
  const up = (y) => frame.y - (y - height / 2) * frame.pixel;
  const led = placed.filter(({ end }) => end);
  const leaders = line(
    led.flatMap(({ mark, end }) => [across(mark.x), across(end[0]), null]),
    led.flatMap(({ mark, end }) => [up(mark.y), up(end[1]), null]), MUTED, { width: 0.5 });
  const texts = {
    type: "scatter", mode: "text", hoverinfo: "skip", text: of("text").map(plain),
    x: placed.map(({ x }) => across(x)), y: placed.map(({ y }) => up(y)),
    textfont: { size: LABEL_SIZE, color: of("colour"), style: of("style"), shadow: "0 0 2px white, 0 0 2px white, 0 0 3px white" },
  };
  return { leaders, texts, remark: placed.length < inSight ? t(width < NARROW ? "map.labelled" : "map.some_labelled", { labelled: placed.length, count: inSight }) : "" };
}

export function drawMap(element, plane, scene) {
  const layout = layoutOf(element, MARGIN);
  const signature = JSON.stringify([store.state.version, store.start.language, layout, scene.signature, plane, store.view.zoom]);
  if (drawn?.element === element && drawn.signature === signature) return;
  if (drawn && drawn.element !== element) Plotly.purge(drawn.element);
  const isNew = drawn?.element !== element;
  drawn = { element, signature, scene };

  const [width, height] = [layout.width - MARGIN.l - MARGIN.r, layout.height - MARGIN.t - MARGIN.b];
  frame = store.view.zoom ?? fitted(scene.extent, width, height);
  const { leaders, texts, remark } = labelTraces(scene.marks, width, height);
  const [across, up] = plane.map((axis) => store.state.reading.axes[axis - 1]).map(({ title, rate }) => `${title} (${rate})`);
  const range = (centre, size) => [centre - (size * frame.pixel) / 2, centre + (size * frame.pixel) / 2];
  Plotly.react(element, [leaders, ...scene.traces, texts], {
    ...layout,
    dragmode: scene.drag ?? "pan",
    selections: [],
    xaxis: { ...axisOf(across), range: range(frame.x, width) },
    yaxis: { ...axisOf(up ?? ""), range: range(frame.y, height), ...(up ? {} : { showticklabels: false, ticks: "", zeroline: false }) },
    annotations: remark ? [{ text: plain(remark), xref: "paper", yref: "paper", x: 0, y: 1, xanchor: "left", yanchor: "bottom", showarrow: false, font: { size: 11, color: MUTED } }] : [],
  }, CONFIG);
  if (isNew) listen(element);
  element.dataset.version = store.state.version;
}
