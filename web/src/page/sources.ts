// The inputs, each with the notation that makes a request of its own read it as the comparison does.

import type { Notation } from "../package/protocol.js";
import type { Ask } from "./client.js";
import { inputsOf, type State } from "./state.js";

export interface Source {
  input: string;
  from: Notation | "auto";
}

/** In a comparison, a side that could be either notation, as `xy` could, follows the other side. */
export async function sourcesOf(state: State, ask: Ask): Promise<Source[]> {
  const sources = inputsOf(state).map((input) => ({ input, from: state.from }));
  if (sources.length === 1 || state.from !== "auto") return sources;

  const read = async (input: string, from: Source["from"]) =>
    (await ask({ op: "convert", input, from })).infix;
  const isLojban = async ({ input }: Source) => (await read(input, "auto")) !== (await read(input, "infix"));
  if (!(await Promise.all(sources.map(isLojban))).includes(true)) return sources;
  return Promise.all(
    sources.map(async ({ input }) => ({ input, from: (await read(input, "lojban")) ? "lojban" : "auto" })),
  );
}
