// Tests of the real page. Each fails on an error in the console, or on a request to another origin.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { serve } from "./server.js";

/** Only a hang should fail a test, however slow the machine. */
const PATIENCE_MS = 300_000;

const executablePath = process.env.CHROMIUM;
if (!executablePath) throw new Error("set CHROMIUM to the browser's path, or run web/test");
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  timeout: PATIENCE_MS,
});
const { address, close } = await serve();
after(async () => {
  await browser.close();
  close();
});

export function pageTest(
  name: string,
  run: (page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
) {
  test(name, { timeout: 3 * PATIENCE_MS }, async (t) => {
    const context = await browser.newContext({
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    t.after(() => context.close());
    context.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    context.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().message));
    const page = await context.newPage();
    await open(page, {});
    await run(page);
    assert.deepEqual(faults, []);
  });
}

export async function settled(page: Page): Promise<void> {
  await page.locator("#output[aria-busy=false]").waitFor();
}

/** Loads the page anew, from a link with these fields. */
export async function open(page: Page, fields: Record<string, string>): Promise<void> {
  await page.goto("about:blank");
  await page.goto(`${address}#${new URLSearchParams(fields)}`);
  await settled(page);
}

export async function enter(page: Page, input: string): Promise<void> {
  await page.fill("#a", input);
  await settled(page);
}

export async function compare(page: Page, a: string, b: string): Promise<void> {
  await page.getByRole("radio", { name: "Compare" }).check();
  await page.getByRole("textbox", { name: "First form" }).fill(a);
  await page.getByRole("textbox", { name: "Second form" }).fill(b);
  await settled(page);
}

export function texts(page: Page, selector: string): Promise<string[]> {
  return page.locator(selector).allTextContents();
}

export async function verdict(page: Page): Promise<string> {
  return (await texts(page, ".verdict h2")).join();
}
