// Labels that never overlap. Those that matter most are placed first; zooming in makes room for more.

import { FONT } from "./plotting.js";

export const LABEL_SIZE = 12;
const HEIGHT = LABEL_SIZE + 2;
/** From a point to its label. Beyond the first, a line joins them. */
const GAPS = [7, 20, 36];
const DOT = 4;
const MOST_TRIED = 250;
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
const pen = document.createElement("canvas").getContext("2d");
pen.font = `${LABEL_SIZE}px ${FONT}`;

const meet = (a, b) => Math.abs(a.x - b.x) < a.w + b.w && Math.abs(a.y - b.y) < a.h + b.h;

/** Whether the line to one label runs through another. */
const crosses = ({ mark, end }, box) => end !== null && [0.4, 0.7, 1].some((part) =>
  meet({ x: mark.x + part * (end[0] - mark.x), y: mark.y + part * (end[1] - mark.y), w: 1, h: 1 }, box));

/** Marks are in pixels. A box is a centre with its half-width and half-height. */
export function placeLabels(marks, width, height) {
  const isInside = ({ x, y, w = 0, h = 0 }) => x >= w && y >= h && x + w <= width && y + h <= height;
  const inSight = marks.filter(isInside).sort((a, b) => b.priority - a.priority);
  const dots = inSight.slice(0, MOST_TRIED).map(({ x, y }) => ({ x, y, w: DOT, h: DOT }));
  const placed = [];
  inSight.slice(0, MOST_TRIED).forEach((mark, rank) => {
    const [w, h] = [pen.measureText(mark.text).width / 2 + 1, HEIGHT / 2];
    const free = GAPS.flatMap((reach, ring) => SIDES.map(([right, down]) => {
      const gap = right && down ? 0.7 * reach : reach;
      const end = ring ? [mark.x + right * gap, mark.y + down * gap] : null;
      return { x: mark.x + right * (w + gap), y: mark.y + down * (h + gap - 1), w, h, mark, end };
    })).filter((box) => isInside(box) && !placed.some((other) => meet(box, other) || crosses(box, other) || crosses(other, box)));
    const clearOf = (others) => free.find((box) => !others.some((dot) => meet(box, dot)));
    // One of the first few may cover a lesser point, rather than go unnamed.
    const box = clearOf(dots) ?? (rank < 6 && clearOf(dots.slice(0, 12)));
    if (box && !placed.some((other) => meet(dots[rank], other))) placed.push(box);
  });
  return { placed, inSight: inSight.length };
}
