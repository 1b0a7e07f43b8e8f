// A proof, step by step.

import type { Proof, Step } from "../package/protocol.js";
import { button, type Child, code, html } from "./dom.js";

const MOST_STEPS = 200;

export function proofView(proof: Proof): Child[] {
  const { steps } = proof;
  const download = button(() => save(proof), { class: "quiet", title: "A file for mekso verify" }, "Save");
  return [
    html("header", {}, html("h2", {}, "Proof"), download),
    steps.length === 0
      ? html("p", {}, "Both sides are the same term.")
      : html("ol", {}, ...steps.slice(0, MOST_STEPS).map(stepView)),
    steps.length > MOST_STEPS && html("p", {}, `The saved proof has all ${steps.length} steps.`),
  ];
}

function stepView({ before, after, rule, reason }: Step): HTMLElement {
  const equals = html("span", { class: "equals" }, "= ");
  return html(
    "li",
    {},
    html("div", {}, code(before), " ", html("span", { class: "after" }, equals, code(after))),
    html("p", {}, html("span", { class: "rule" }, rule), reason && ` ${reason}`),
  );
}

function save(proof: Proof): void {
  const file = new Blob([JSON.stringify(proof, null, 2)], { type: "application/json" });
  const address = URL.createObjectURL(file);
  html("a", { href: address, download: "proof.json" }).click();
  setTimeout(() => URL.revokeObjectURL(address));
}
