// The engine behind the batch protocol, which outlives a trap of its module.

import { compile } from "./module.js";
import type { Answer, Request } from "./protocol.js";
import instantiate, { __wbg_reset_state as reinstantiate, respond as respondOrTrap } from "./wasm/mekso.js";

/** Both methods block until they have an answer. Bad input gets an `error` answer, not an exception. */
export interface Engine {
  ask(request: Request): Answer;
  /** Answers one line of JSON with one line of JSON, without a line end. */
  respond(line: string): string;
}

let loading: Promise<unknown> | undefined;

/** Loads the engine, once for each thread. Without a module, it compiles the package's own. */
export async function load(module?: WebAssembly.Module): Promise<Engine> {
  loading ??= instantiate({ module_or_path: module ?? compile() });
  try {
    await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
  return { respond, ask: (request) => JSON.parse(respond(JSON.stringify(request))) };
}

function respond(line: string): string {
  try {
    return respondOrTrap(line);
  } catch (trap) {
    // A trap unwinds nothing, so the instance's stack and heap cannot be trusted again.
    reinstantiate();
    return JSON.stringify({ id: idOf(line), ...explain(trap), conditions: [], warnings: [], hints: [] });
  }
}

function explain(trap: unknown): Pick<Answer, "status" | "message"> {
  // Firefox has a class of its own for an exhausted call stack.
  if (trap instanceof Error && ["RangeError", "InternalError"].includes(trap.name)) {
    return {
      status: "limit",
      message: "the nesting limit was reached: the expression is too deep for JavaScript's call stack",
    };
  }
  return { status: "unknown", message: "this request ran out of memory, or an internal fault stopped it" };
}

function idOf(line: string): unknown {
  try {
    return JSON.parse(line).id;
  } catch {
    return undefined;
  }
}
