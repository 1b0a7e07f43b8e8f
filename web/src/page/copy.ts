// Buttons that copy a text.

import { button } from "./dom.js";

const NOTICE_MS = 1500;

export function copyButton(caption: string, label: string, text: () => string): HTMLButtonElement {
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text());
      element.textContent = "Copied";
    } catch {
      // There is no clipboard on a page served by plain HTTP, and a browser may refuse.
      element.textContent = "Not copied";
    }
    setTimeout(() => element.replaceChildren(caption), NOTICE_MS);
  };
  const element = button(copy, { class: "quiet", title: label, "aria-live": "polite" }, caption);
  return element;
}
