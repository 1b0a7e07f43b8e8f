// A row of a list that spells one value in several ways.

import { type Child, code, html } from "./dom.js";

export type Spelling = "Digits" | "Lojban" | "Infix";

export function spellingRow(name: Spelling, text: string, control?: Child): HTMLElement {
  return html(
    "div",
    { class: name.toLowerCase() },
    html("dt", {}, name),
    html("dd", name === "Lojban" ? { lang: "jbo" } : {}, code(text)),
    control && html("dd", {}, control),
  );
}
