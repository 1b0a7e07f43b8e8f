// The ranges that a plot shows, and their ticks.

import type { Range } from "./curve.js";

const LEAST_HALF_WIDTH = 4;
const TICKS = 6;
/** This share of the values at each end may be left out, as they are near a pole. */
const OUTLYING = 0.08;

/** A range around zero that holds `x`, and whose width is a power of two. */
export function widthFor(x: number): Range {
  const half = 2 ** Math.ceil(Math.log2(Math.max(LEAST_HALF_WIDTH, Math.abs(x) * 1.2)));
  return [-half, half];
}

/** A range that holds most of the values, and all that are marked. */
export function heightFor(values: number[], marked: number[]): Range {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (share: number) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const [low, high] = [quantile(OUTLYING), quantile(1 - OUTLYING)];
  const reach = (high - low) / 3;
  const bottom = Math.min(Math.max(quantile(0), low - reach), ...marked);
  const top = Math.max(Math.min(quantile(1), high + reach), ...marked);
  const margin = (top - bottom) / 10 || Math.max(1, Math.abs(top) / 10);
  return [bottom - margin, top + margin];
}

/** Round numbers within a range. */
export function ticks([low, high]: Range): number[] {
  const rough = (high - low) / TICKS;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit * 1.4 >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const all = Array.from({ length: 2 * TICKS }, (_, index) => (first + index) * step);
  return all.filter((tick) => tick <= high);
}

export function tickLabel(tick: number): string {
  const rounded = Number(tick.toPrecision(9));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) >= 1e5 || Math.abs(rounded) < 1e-3);
  return (isExtreme ? rounded.toExponential() : String(rounded)).replaceAll("-", "−");
}
