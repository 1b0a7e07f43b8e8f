// The form, whose controls are named as the state's fields.

import { byId } from "./dom.js";
import { Field } from "./field.js";
import { type State, stateFrom } from "./state.js";

export const form = byId("form", HTMLFormElement);
export const fields = { a: new Field("a"), b: new Field("b") };

export function readForm(): State {
  return stateFrom(new FormData(form));
}

export function writeForm(state: State): void {
  for (const [name, value] of Object.entries(state)) {
    (form.elements.namedItem(name) as RadioNodeList | HTMLInputElement).value = value;
  }
}

/** Shows the controls that the operation needs, and clears the underlines. */
export function refreshForm({ op }: State): void {
  for (const part of form.querySelectorAll<HTMLElement>("[data-for]")) {
    part.hidden = !part.dataset.for?.split(" ").includes(op);
  }
  for (const field of Object.values(fields)) field.underline(undefined);
}
