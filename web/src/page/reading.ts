// How the inputs were read: typeset, in both notations, and as a tree.

import type { Precedence } from "../package/protocol.js";
import type { Ask } from "./client.js";
import { type Child, clipped, html, scroller } from "./dom.js";
import { typeset } from "./mathml.js";
import type { Source } from "./sources.js";
import { spellingRow } from "./spelling.js";

export async function readingView(sources: Source[], precedence: Precedence, ask: Ask): Promise<Child[]> {
  const names = sources.length === 1 ? ["Input"] : ["First form", "Second form"];
  const read = async ({ input, from }: Source, place: number) => {
    if (!input.trim()) return undefined;
    const request = { op: "convert", input, from, precedence } as const;
    const { status, infix = "", lojban = "", output } = await ask({ ...request, to: "mathml" });
    if (status !== "ok") return undefined;
    const tree = (await ask({ ...request, to: "tree" })).output ?? "";
    const math = typeset(output);
    return html(
      "div",
      {},
      sources.length > 1 && html("h3", {}, names[place]),
      math && scroller(`${names[place]}, typeset`, "medium", math),
      html("dl", {}, spellingRow("Lojban", lojban), spellingRow("Infix", infix)),
      scroller(`${names[place]}, as a tree`, "tree", html("pre", {}, clipped(tree))),
    );
  };
  const readings = await Promise.all(sources.map(read));
  if (!readings.some(Boolean)) return [];
  return [html("h2", {}, "How it was grouped"), html("div", { class: "readings" }, ...readings)];
}
