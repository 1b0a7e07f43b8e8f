// The two sides of a comparison as real functions of their one variable. The engine gives every value.

import type { Answer, Options } from "../../package/protocol.js";
import type { Ask } from "../client.js";
import type { Source } from "../sources.js";

const CONSTANTS = new Set(["pi", "e", "i", "inf", "null"]);
const MOST_CANDIDATES = 6;
const DIGITS = 8;
const SECONDS_PER_POINT = 10;

/** The value at a point given in infix, or NaN where there is no real one. */
export type RealFunction = (point: string) => Promise<number>;

export interface Sides {
  variable: string;
  functions: RealFunction[];
}

/** Gives nothing unless the value of one letter settles both sides. */
export async function sidesOf(sources: Source[], given: Options, ask: Ask): Promise<Sides | undefined> {
  const options = { ...given, digits: DIGITS, timeout: SECONDS_PER_POINT };
  const lacksValue = async (definitions: string[]) => {
    // Without the assumptions, a trial value cannot contradict them.
    const trial = { ...options, op: "eval", assume: [] as string[], let: definitions } as const;
    const answers = await Promise.all(sources.map((source) => ask({ ...trial, ...source })));
    return answers.some(({ status }) => status === "error");
  };
  const outlines = await Promise.all(
    sources.map((source) => ask({ ...options, ...source, op: "convert", to: "sexp" })),
  );
  const candidates = [...new Set(outlines.flatMap(({ output = "" }) => lettersOf(output)))];
  for (const variable of candidates.slice(0, MOST_CANDIDATES)) {
    if (await lacksValue([`${variable}=2`])) continue;
    // A letter that is bound, as in a definite integral, leaves both sides constant.
    if (candidates.length > 1 && !(await lacksValue([]))) return undefined;
    const functions = sources.map((source) => async (point: string) => {
      return realValue(await ask({ ...options, ...source, op: "eval", let: [`${variable}=${point}`] }));
    });
    return { variable, functions };
  }
  return undefined;
}

export function realValue({ status, decimal }: Answer): number {
  const value = status === "ok" && decimal ? Number(decimal) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** The leaves of an S-expression that are letters, as infix spells them. */
function lettersOf(sexp: string): string[] {
  const atoms = sexp.match(/"[^"]*"|\(?\|[^|]*\||\(?[^\s()]+/g) ?? [];
  return atoms.flatMap((atom) => {
    if (atom.startsWith("|")) return [`"${atom.slice(1, -1)}"`];
    return /^\p{L}/u.test(atom) && !CONSTANTS.has(atom) ? [atom] : [];
  });
}
