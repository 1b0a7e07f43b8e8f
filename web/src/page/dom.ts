// Building elements. Strings only ever become text nodes.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

/** Laying out a result of a million digits would freeze the page. */
const LONGEST_TEXT = 4000;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  show(element, ...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces what an element holds. */
export function show(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function button(action: () => void, attributes: Attributes, ...children: Child[]) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

export function byId<E extends HTMLElement>(id: string, kind: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

export function clipped(text: string, longest = LONGEST_TEXT): string {
  if (text.length <= longest) return text;
  return `${text.slice(0, longest)}… (${(text.length - longest).toLocaleString("en")} more characters)`;
}

export function code(text: string): HTMLElement {
  return html("code", {}, clipped(text));
}

/** A box that may scroll sideways, which a keyboard must be able to reach. */
export function scroller(label: string, kind: string, content: Child): HTMLElement {
  return html("div", { class: `scroller ${kind}`, tabindex: 0, role: "group", "aria-label": label }, content);
}
