// What the package exports.

export { type Engine, load } from "./engine.js";
export { compile } from "./module.js";
export type * from "./protocol.js";
export { stringRange } from "./span.js";
