// The eigenvalues. A click on a bar keeps the axes up to it.

import { ACCENT, axisOf, CONFIG, INK, layoutOf, line, plain, RULE, tip } from "./plotting.js";
import { send, store } from "../store.js";
import { number, percent, t } from "../words.js";

const MARGIN = { l: 60, r: 6, t: 24, b: 44 };
const MOST_LABELLED = 10;

export function drawScree(element) {
  const { scree: { values, rates, modified, average }, axes } = store.state.reading;
  const layout = layoutOf(element, MARGIN);
  const signature = JSON.stringify([store.state.version, store.start.language, layout]);
  if (element.signature === signature) return;
  const isNew = !element.signature;
  element.signature = signature;
  const bars = {
    type: "bar", x: values.map((_, at) => at + 1), y: values, cliponaxis: false, hoverinfo: "text",
    marker: { color: values.map((_, at) => (at < axes.length ? ACCENT : RULE)) },
    text: (modified ?? rates).map((share, at) => (at < MOST_LABELLED && share ? number(100 * share) : "")),
    textposition: "outside", constraintext: "none", textfont: { color: INK },
    hovertext: values.map((value, at) => tip(t("axis", { number: at + 1 }),
      `${t("column.eigenvalue")} ${number(value, 4)}`, `${t("column.rate")} ${percent(rates[at])}`,
      modified?.[at] && `${t("column.modified_rate")} ${percent(modified[at])}`)),
  };
  const remark = (text, place) => ({ text: plain(text), showarrow: false, xref: "paper", yanchor: "bottom", ...place });
  Plotly.react(element, [bars, line([0.5, values.length + 0.5], [average, average], INK, { dash: "dot" })], {
    ...layout,
    dragmode: false,
    xaxis: { ...axisOf(t("scree.axis")), dtick: 1, range: [0.4, values.length + 0.6], zeroline: false, mirror: false },
    yaxis: { ...axisOf(t("column.eigenvalue")), range: [0, 1.08 * values[0]], mirror: false },
    annotations: [
      remark(t("scree.average"), { x: 1, y: average, xanchor: "right" }),
      remark(t(modified ? "scree.modified" : "scree.rates"), { x: 0, y: 1, yref: "paper", xanchor: "left" }),
    ],
  }, CONFIG);
  if (isNew) element.on("plotly_click", ({ points }) => send("page", "set", { axes: points[0].x }));
}
