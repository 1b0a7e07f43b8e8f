// An input box that can underline part of its text. A copy of the text lies behind it, and sets its height.

import type { Span } from "../package/protocol.js";
import { stringRange } from "../package/span.js";
import { byId, html, show } from "./dom.js";

export class Field {
  readonly #box: HTMLTextAreaElement;
  readonly #backdrop: HTMLElement;

  constructor(id: string) {
    this.#box = byId(id, HTMLTextAreaElement);
    this.#backdrop = byId(`${id}-backdrop`, HTMLElement);
    this.#box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#box.form?.requestSubmit();
    });
  }

  underline(span: Span | undefined): void {
    const text = this.#box.value;
    const [start, end] = span ? stringRange(text, span) : [0, 0];
    const mark = span && html("mark", {}, text.slice(start, end));
    // The space keeps an empty last line open.
    show(this.#backdrop, text.slice(0, start), mark, `${text.slice(end)} `);
    this.#box.setAttribute("aria-invalid", String(span !== undefined));
  }

  /** Changes the text as if the user had typed it. */
  replace(text: string): void {
    this.#box.value = text;
    this.#box.focus();
    this.#box.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
