#!/usr/bin/env node
// `mekso-wasm batch`: JSON Lines from standard input to standard output.

import { once } from "node:events";
import { createInterface } from "node:readline";
import { load } from "./engine.js";

if (process.argv.length !== 3 || process.argv[2] !== "batch") {
  console.error("usage: mekso-wasm batch < requests.jsonl");
  process.exit(2);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === "EPIPE") process.exit(0);
  console.error(`the answers could not be written: ${error.message}`);
  process.exit(2);
});

const engine = await load();
for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  const request = line.trim();
  if (request && !process.stdout.write(`${engine.respond(request)}\n`)) await once(process.stdout, "drain");
}
