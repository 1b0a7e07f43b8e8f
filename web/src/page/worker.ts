// The worker: it is handed the compiled module, and then answers requests in order.

import { type Engine, load, type Request } from "../package/index.js";

let engine: Promise<Engine> | undefined;

self.onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (data instanceof WebAssembly.Module) {
    engine = load(data);
    return;
  }
  try {
    self.postMessage((await engine)?.ask(data));
  } catch (error) {
    // A rejected promise would never reach the page.
    reportError(error);
  }
};
