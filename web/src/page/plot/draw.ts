// Draws curves as SVG. Places are given in per cent, so that text and dots keep their size at any width.

import { svg } from "../dom.js";
import { type Curve, isGap, type Point, type Range } from "./curve.js";
import { tickLabel, ticks } from "./scale.js";

export const SIDE_CLASSES = ["first", "second"];

export interface Picture {
  width: Range;
  height: Range;
  curves: Curve[];
  /** The counterexample on each side, if it is real. */
  marks: Point[];
}

export function draw({ width, height, curves, marks }: Picture, description: string): SVGElement {
  const across = (x: number) => share(x, width);
  // Far outside the picture only the direction matters, and browsers draw huge coordinates badly.
  const down = (y: number) => Math.min(Math.max(100 - share(y, height), -1000), 1000);
  const vertical = (x: number, kind: string) =>
    svg("line", { class: kind, x1: `${across(x)}%`, x2: `${across(x)}%`, y1: 0, y2: "100%" });
  const horizontal = (y: number, kind: string) =>
    svg("line", { class: kind, y1: `${down(y)}%`, y2: `${down(y)}%`, x1: 0, x2: "100%" });
  const dot = ({ x, y }: Point, kind: string, r: number) =>
    svg("circle", { class: kind, cx: `${across(x)}%`, cy: `${down(y)}%`, r });
  const path = (stroke: Point[], side: number) => {
    const places = stroke.map(({ x, y }) => `${across(x).toFixed(3)} ${down(y).toFixed(3)}`);
    return svg("path", { class: `curve ${SIDE_CLASSES[side]}`, d: `M${places.join("L")}` });
  };
  const dots = ({ strokes, holes }: Curve, side: number) => [
    ...strokes
      .flatMap((stroke) => (stroke.length === 1 ? stroke : []))
      .filter(({ y }) => y >= height[0] && y <= height[1])
      .map((point) => dot(point, `lone ${SIDE_CLASSES[side]}`, 4.5 - 2 * side)),
    ...holes.map((point) => dot(point, `hole ${SIDE_CLASSES[side]}`, 5)),
  ];

  return svg(
    "svg",
    { role: "img", "aria-label": description },
    ...ticks(width).flatMap((x) => [
      vertical(x, x === 0 ? "axis" : "grid"),
      svg("text", { class: "below", x: `${across(x)}%`, y: "100%", dy: 18 }, tickLabel(x)),
    ]),
    ...ticks(height).flatMap((y) => [
      horizontal(y, y === 0 ? "axis" : "grid"),
      svg("text", { class: "beside", x: -8, y: `${down(y)}%`, dy: 4 }, tickLabel(y)),
    ]),
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
      ...curves.flatMap(({ strokes }, side) => strokes.map((stroke) => path(stroke, side))),
    ),
    ...curves.flatMap(dots),
    marks[0] && vertical(marks[0].x, "marker"),
    ...marks.map((mark, side) => !isGap(mark) && dot(mark, `mark ${SIDE_CLASSES[side]}`, 6)),
  );
}

function share(value: number, [low, high]: Range): number {
  return ((value - low) / (high - low)) * 100;
}
