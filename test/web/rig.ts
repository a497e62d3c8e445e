// Drives the player's page in Chromium.
import ava, { type ExecutionContext } from "ava";
import JSZip from "jszip";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import type { Browser, Page } from "playwright-core";
import { CHROMIUM, startChromium } from "../support/outside/browser.js";

/** Only a failing test waits this long. */
const PATIENCE_MS = 60_000;

let browser: Promise<Browser> | undefined;
if (CHROMIUM.present) ava.after.always(async () => (await browser)?.close());

/** A page with storage of its own. Any error that it does not handle fails the test. */
export async function newPage(t: ExecutionContext): Promise<Page> {
  const context = await (await (browser ??= startChromium())).newContext({ viewport: { width: 1100, height: 524 } });
  context.setDefaultTimeout(PATIENCE_MS);
  context.on("weberror", (error) => t.fail(String(error.error())));
  t.teardown(() => context.close());
  return context.newPage();
}

export async function zipOf(files: Record<string, string | Uint8Array>): Promise<Buffer> {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) zip.file(name, content);
  return zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}

export async function drop(page: Page, files: Record<string, string | Uint8Array>): Promise<void> {
  const encoded = Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (own) => own.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.locator(".realmode-player").dispatchEvent("drop", { dataTransfer });
}

/** Reads until the value fits, and fails with the last one. */
export async function eventually<Value>(read: () => Promise<Value>, fits: (value: Value) => boolean): Promise<Value> {
  for (const start = Date.now(); ; await setTimeout(50)) {
    const value = await read();
    if (fits(value)) return value;
    if (Date.now() - start > PATIENCE_MS) throw new Error(`the wait ended with ${String(value)}`);
  }
}

export function screenShowing(page: Page, pattern: string | RegExp): Promise<string> {
  return eventually(
    () => page.evaluate<string>("window.player?.screenText().catch(String) ?? ''"),
    (text) => (typeof pattern === "string" ? text.includes(pattern) : pattern.test(text)),
  );
}

/** Waits for a pixel of the canvas to have a colour, given as 0xRRGGBB. */
export function pixelBecoming(page: Page, x: number, y: number, rgb: number): Promise<number> {
  const read = (canvas: HTMLCanvasElement, [left, top]: number[]) => {
    const [red, green, blue] = canvas.getContext("2d").getImageData(left, top, 1, 1).data;
    return (red << 16) | (green << 8) | blue;
  };
  return eventually(
    () => page.locator("canvas").evaluate(read, [x, y]),
    (colour) => colour === rgb,
  );
}

export async function clickCell(page: Page, column: number, row: number): Promise<void> {
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  await page.mouse.click(x + ((column + 0.5) * width) / 80, y + ((row + 0.5) * height) / 25);
}

export const press = (page: Page, name: string) => page.getByRole("button", { name }).first().click();

export async function downloadBy(page: Page, button: string): Promise<{ name: string; bytes: Buffer }> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** A file is listed once it has been stored. */
export const stored = (page: Page, path: string) =>
  page.getByText(path, { exact: true }).waitFor({ state: "attached" });
