// What all the figures share: the report's look, and text that Plotly will not read as markup.

import { number } from "../words.js";

export const INK = "#20262c";
export const MUTED = "#5f6a74";
export const RULE = "#b9c0c7";
export const FAINT = "#dfe3e7";
export const ACCENT = "#1b5a86";
export const COLOURS = ["#0072b2", "#c85200", "#00805f", "#a8497f", "#332288", "#946f00", "#882233", "#4d5b66"];
export const FONT = 'Arial, "Liberation Sans", Arimo, Helvetica, sans-serif';
const LINE_LENGTH = 60;

/** Plotly reads tags and entities in every text. */
export const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const wrapped = (text) => (text.match(new RegExp(`\\S.{0,${LINE_LENGTH}}(?=\\s|$)|\\S{1,${LINE_LENGTH}}`, "gsu")) ?? []).map(plain).join("<br>");

/** For `hovertext`, which unlike `hovertemplate` gives no meaning to "%{". */
export const tip = (title, ...lines) => [`<b>${wrapped(title)}</b>`, ...lines.filter(Boolean).map(wrapped)].join("<br>");

export const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, showAxisDragHandles: false, typesetMath: false };

export function layoutOf(element, margin) {
  const [thousands, decimal] = number(10000.5, 1).replace(/\d/g, "");
  return {
    width: element.clientWidth, height: element.clientHeight, margin: { ...margin, autoexpand: false },
    font: { family: FONT, size: 12, color: MUTED }, separators: decimal + thousands, showlegend: false, hovermode: "closest",
    hoverlabel: { bgcolor: INK, bordercolor: INK, font: { family: FONT, color: "white", size: 12 }, align: "left" },
  };
}

export const axisOf = (title) => ({
  title: { text: plain(title), font: { color: INK, size: 12.5 }, standoff: 8 },
  showgrid: false, zerolinecolor: RULE, showline: true, linecolor: FAINT, mirror: true, ticks: "outside", ticklen: 3, tickcolor: RULE,
});

export const line = (x, y, color, style) =>
  ({ type: "scatter", mode: "lines", x, y, hoverinfo: "skip", line: { color, width: 1, ...style } });

export function ellipse({ x, y, major, minor, angle }, colour, style) {
  const turns = Array.from({ length: 49 }, (_, at) => (at * Math.PI) / 24);
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  const upright = turns.map((turn) => [major * Math.cos(turn), minor * Math.sin(turn)]);
  return line(upright.map(([u, v]) => x + u * cos - v * sin), upright.map(([u, v]) => y + u * sin + v * cos), colour, style);
}
