// Fetches and compiles the WebAssembly module, from a server or from the disk.

/** Compiles the module that comes with the package. A page can do so once, and post it to each new worker. */
export async function compile(): Promise<WebAssembly.Module> {
  const address = new URL("./wasm/mekso_bg.wasm", import.meta.url);
  if (address.protocol === "file:") {
    const { readFile } = process.getBuiltinModule("node:fs/promises");
    return WebAssembly.compile(await readFile(address));
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} could not be fetched (HTTP ${response.status})`);
  // Unlike compileStreaming, this works whatever media type the server states.
  return WebAssembly.compile(await response.arrayBuffer());
}
