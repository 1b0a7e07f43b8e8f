// All that the user has entered: as a link, and as a request.

import type { Notation, Options, Precedence, Request } from "../package/protocol.js";

interface Choices {
  op: Exclude<Request["op"], "simplify" | "check" | "convert">;
  from: Notation | "auto";
  precedence: Precedence;
  letters: "complex" | "real";
}

/** The first of each list is the default. */
const CHOICES: { [Name in keyof Choices]: [Choices[Name], ...Choices[Name][]] } = {
  op: ["auto", "equiv", "expand", "factor", "eval"],
  from: ["auto", "lojban", "infix"],
  precedence: ["left", "school"],
  letters: ["complex", "real"],
};
const TEXTS = { a: "", b: "", assume: "", digits: "20" };
/** Longer than the command's limit, because here the user can stop the work. */
const TIMEOUT_SECONDS = 60;

export type State = Choices & typeof TEXTS;

/** Reads the fields of the form or of a link. What is missing or not understood takes its default. */
export function stateFrom(fields: Pick<FormData, "get">): State {
  const choice = <Name extends keyof Choices>(name: Name): Choices[Name] =>
    CHOICES[name].find((value) => value === fields.get(name)) ?? CHOICES[name][0];
  const text = (name: keyof typeof TEXTS) => String(fields.get(name) ?? TEXTS[name]);
  return {
    op: choice("op"),
    a: text("a"),
    b: text("b"),
    assume: text("assume"),
    digits: text("digits"),
    letters: choice("letters"),
    from: choice("from"),
    precedence: choice("precedence"),
  };
}

export const BLANK = stateFrom(new URLSearchParams());

/** The state goes in the fragment, which a browser sends to no server. */
export function linkTo(state: State): string {
  const shown = Object.entries({ ...state, b: state.op === "equiv" ? state.b : "" });
  return `#${new URLSearchParams(shown.filter(([name, value]) => value !== BLANK[name as keyof State]))}`;
}

export function stateOfLink(fragment: string): State {
  return stateFrom(new URLSearchParams(fragment.slice(1)));
}

export function inputsOf(state: State): string[] {
  return state.op === "equiv" ? [state.a, state.b] : [state.a];
}

export function optionsOf({ assume, from, precedence, letters }: State): Options {
  const assumptions = assume.split(";").filter((assumption) => assumption.trim());
  return { assume: assumptions, from, precedence, real: letters === "real", timeout: TIMEOUT_SECONDS };
}

export function requestOf(state: State): Request {
  const { op, a, b } = state;
  if (op === "equiv") return { ...optionsOf(state), op, a, b };
  const digits = op === "eval" && { digits: Math.trunc(Math.abs(Number(state.digits || TEXTS.digits))) };
  return { ...optionsOf(state), ...digits, op, input: a };
}
