// The plot of both sides of a comparison, with the counterexample marked.

import type { Answer, Options } from "../../package/protocol.js";
import type { Ask } from "../client.js";
import { type Child, clipped, html } from "../dom.js";
import type { Source } from "../sources.js";
import { exactly, grid, isGap, type Point, type Sampler, trace } from "./curve.js";
import { draw, type Picture, SIDE_CLASSES } from "./draw.js";
import { heightFor, widthFor } from "./scale.js";
import { type RealFunction, realValue, sidesOf } from "./sides.js";

/** Assumptions may leave nothing near zero, so the plot looks this far in turn. */
const REACHES = [0, 24, 200];
/** After this, the points that are still missing stay gaps. */
const MOST_MS = 60_000;
const LONGEST_LABEL = 60;

/** Empty unless the sides are real somewhere, as functions of one variable. */
export async function plotView(
  sources: Source[],
  options: Options,
  { counterexample }: Answer,
  ask: Ask,
): Promise<Child[]> {
  const sides = await sidesOf(sources, options, ask);
  if (!sides) return [];
  const { variable, functions } = sides;
  const point = Object.keys(counterexample ?? {}).length === 1 && Object.values(counterexample ?? {})[0];
  const marks = point ? await marksAt(point, functions, ask) : [];
  const picture = await pictureOf(functions, marks);
  if (!picture) return [];

  const labels = sources.map(({ input }) => clipped(input, LONGEST_LABEL));
  const key = (kind: string, ...label: Child[]) => html("li", { class: kind }, ...label);
  const place = `${variable} = ${point}`;
  const description = `Plot of ${labels.join(" and ")} for real ${variable}`;
  const legend = html(
    "ul",
    { class: "legend" },
    ...labels.map((label, side) => key(SIDE_CLASSES[side] ?? "", html("code", {}, label))),
    marks.length > 0 && key("marker", "counterexample ", html("code", {}, place)),
  );
  const notes = [
    point && marks.length === 0 && `The counterexample ${place} lies off this line.`,
    picture.curves.some(({ holes }) => holes.length > 0) && "A ring marks a missing point.",
    (picture.curves.some(({ strokes, holes }) => strokes.length !== holes.length + 1) || marks.some(isGap)) &&
      "A curve breaks where it jumps or has no real value.",
  ].filter(Boolean);
  return [
    html("h2", {}, "Both sides, for real ", html("var", {}, variable)),
    html("div", { class: "canvas" }, draw(picture, description)),
    legend,
    notes.length > 0 && html("p", {}, notes.join(" ")),
  ];
}

async function marksAt(point: string, functions: RealFunction[], ask: Ask): Promise<Point[]> {
  const x = realValue(await ask({ op: "eval", input: point, from: "infix" }));
  if (!widthFor(x).every((end) => Number.isFinite(4 * end))) return [];
  return Promise.all(functions.map(async (valueAt) => ({ x, y: await valueAt(point) })));
}

async function pictureOf(functions: RealFunction[], marks: Point[]): Promise<Picture | undefined> {
  const deadline = performance.now() + MOST_MS;
  const samplers = functions.map((valueAt): Sampler => {
    return async (x) => ({ x, y: performance.now() < deadline ? await valueAt(exactly(x)) : Number.NaN });
  });
  const heights = (points: Point[]) => points.filter((point) => !isGap(point)).map(({ y }) => y);
  for (const reach of marks[0] ? [marks[0].x] : REACHES) {
    const width = widthFor(reach);
    const grids = await Promise.all(samplers.map((sample) => grid(sample, width)));
    const values = heights(grids.flat());
    if (values.length === 0) continue;
    const height = heightFor(values, heights(marks));
    const curves = await Promise.all(
      samplers.map((sample, side) => trace(sample, grids[side] ?? [], height)),
    );
    return { width, height, curves, marks };
  }
  return undefined;
}
