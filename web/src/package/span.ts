// Spans count UTF-8 bytes, and JavaScript strings count UTF-16 units.

import type { Span } from "./protocol.js";

/** The indices that cut a span out of its input with `slice`. */
export function stringRange(input: string, [start, end]: Span): [start: number, end: number] {
  const bytes = new TextEncoder().encode(input);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const index = (offset: number) => decoder.decode(bytes.subarray(0, offset)).length;
  return [index(start), index(end)];
}
