// Samples a function into strokes that break at poles, at jumps, and where it has no real value.

export interface Point {
  x: number;
  /** NaN where there is no real value. */
  y: number;
}

export interface Curve {
  strokes: Point[][];
  /** Single points that are missing from a curve that goes on at both sides. */
  holes: Point[];
}

export type Range = [low: number, high: number];
export type Sampler = (x: number) => Promise<Point>;

/** A power of two, so that the grid holds the integers and its points are exact. */
const INTERVALS = 128;
const HALVINGS = 9;
/** A step of this share of the plot's height is looked into. */
const STEEP = 1 / 25;

export async function grid(sample: Sampler, [low, high]: Range): Promise<Point[]> {
  const step = (high - low) / INTERVALS;
  const points = [];
  for (let index = 0; index <= INTERVALS; index++) points.push(await sample(low + index * step));
  return points;
}

/** Adds points between those of the grid, where the curve ends or is steep within the visible heights. */
export async function trace(sample: Sampler, points: Point[], [bottom, top]: Range): Promise<Curve> {
  const visible = (y: number) => Math.min(Math.max(y, bottom), top);
  const isClose = (p: Point, q: Point) => Math.abs(visible(p.y) - visible(q.y)) < (top - bottom) * STEEP;
  const between = async (p: Point, q: Point, halvings: number): Promise<Point[]> => {
    if (isClose(p, q) || (isGap(p) && isGap(q))) return [];
    const x = (p.x + q.x) / 2;
    if (halvings === 0) return isGap(p) || isGap(q) ? [] : [{ x, y: Number.NaN }];
    const middle = await sample(x);
    return [...(await between(p, middle, halvings - 1)), middle, ...(await between(middle, q, halvings - 1))];
  };

  const refined: Point[] = [];
  for (const point of points) {
    const last = refined.at(-1);
    refined.push(...(last ? await between(last, point, HALVINGS) : []), point);
  }

  const curve: Curve = { strokes: [], holes: [] };
  for (const [index, point] of refined.entries()) {
    const [before, after] = [refined[index - 1], refined[index + 1]];
    if (!isGap(point)) {
      if (!before || isGap(before)) curve.strokes.push([]);
      curve.strokes.at(-1)?.push(point);
    } else if (before && after && isClose(before, after) && visible(before.y) === before.y) {
      curve.holes.push({ x: point.x, y: before.y });
    }
  }
  return curve;
}

export function isGap({ y }: Point): boolean {
  return Number.isNaN(y);
}

/** The exact value of a floating-point number, in infix. */
export function exactly(x: number): string {
  let [numerator, halvings] = [x, 0];
  while (!Number.isInteger(numerator)) [numerator, halvings] = [numerator * 2, halvings + 1];
  return `${BigInt(numerator)}/2^${halvings}`;
}
