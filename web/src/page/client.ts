// The page's side of the worker. A request that is no longer wanted is stopped by replacing the worker.

import { compile } from "../package/module.js";
import type { Answer, Request } from "../package/protocol.js";

/** Most requests end sooner than a new worker would start. */
const GRACE_MS = 150;

export type Ask = (request: Request) => Promise<Answer>;

export class Client {
  #module: WebAssembly.Module | undefined;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = this.#start().catch(() => {});

  /** Rejects once the signal is aborted, so that an outdated answer is never seen. */
  async ask(request: Request, signal: AbortSignal): Promise<Answer> {
    const turn = this.#queue.then(() => this.#send(request, signal));
    this.#queue = turn.catch(() => {});
    const answer = await turn;
    signal.throwIfAborted();
    return answer;
  }

  async #start(): Promise<Worker> {
    this.#module ??= await compile();
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onerror = () => this.#discard();
    worker.postMessage(this.#module);
    this.#worker = worker;
    return worker;
  }

  #discard(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #send(request: Request, signal: AbortSignal): Promise<Answer> {
    const worker = this.#worker ?? (await this.#start());
    signal.throwIfAborted();
    const finished = new AbortController();
    const whileWaiting = { signal: finished.signal };
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      return await new Promise<Answer>((resolve, reject) => {
        const stop = () => {
          timer = setTimeout(() => reject(signal.reason), GRACE_MS);
        };
        const fail = ({ message }: ErrorEvent) => reject(new Error(message || "the worker did not start"));
        signal.addEventListener("abort", stop, whileWaiting);
        worker.addEventListener("error", fail, whileWaiting);
        worker.addEventListener("message", ({ data }: MessageEvent<Answer>) => resolve(data), whileWaiting);
        worker.postMessage(request);
      });
    } catch (error) {
      this.#discard();
      throw error;
    } finally {
      clearTimeout(timer);
      finished.abort();
    }
  }
}
