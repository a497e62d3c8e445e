// How many frames of the example game the player shows in a second, in headless Chromium with sound on.
import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { bundleForBrowser, startChromium, startSite } from "../test/support/outside/browser.js";
import { MICROSOFT_C } from "../test/support/outside/microsoft-c.js";
import { compileGame } from "./game.js";
import { printRow } from "./measure.js";

const WARM_UP_MS = 3000;
const SECONDS = 15;
const TURN_SECONDS = 2.5;
/** One and a half frames of a 60 Hz display. */
const LATE_MS = 25;

/** Runs in the page: notes when each picture arrives from the worker, and when one is painted. */
function watchFrames(): void {
  const times = { made: [] as number[], shown: [] as number[] };
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (image: ImageData) {
    times.shown.push(Number(document.timeline.currentTime));
    putImageData.call(this, image, 0, 0);
  };
  window.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      this.addEventListener("message", ({ data }) => data.type === "frame" && times.made.push(performance.now()));
    }
  };
  Object.assign(window, { times });
}

/** Keeps the view scrolling, by jumping to and fro. */
async function hop(page: Page, seconds: number): Promise<void> {
  for (let turn = 0; turn * TURN_SECONDS < seconds; turn++) {
    const key = turn % 3 === 2 ? "ArrowLeft" : "ArrowRight";
    await page.keyboard.down(key);
    await page.waitForTimeout(TURN_SECONDS * 1000);
    await page.keyboard.up(key);
  }
}

function rate(times: number[]): string {
  return ((1000 * (times.length - 1)) / (times[times.length - 1] - times[0])).toFixed(1);
}

async function measure(browser: Browser, label: string, url: string, start?: (page: Page) => Promise<void>) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addInitScript(watchFrames);
  await page.goto(url);
  await start?.(page);
  await page.locator("canvas[width='320']").click();
  await page.keyboard.down("Space");
  await page.waitForTimeout(WARM_UP_MS);
  await page.evaluate("times.made.length = times.shown.length = 0");
  await hop(page, SECONDS);
  const { made, shown } = await page.evaluate<Record<"made" | "shown", number[]>>("times");
  const late = shown.filter((time, index) => time - shown[index - 1] > LATE_MS).length;
  printRow(label, [rate(made), rate(shown), `${late} of ${shown.length}`]);
  await page.close();
}

export async function timeBrowser(): Promise<void> {
  const site = await startSite({
    "index.html": readFileSync("examples/game/index.html"),
    "page.js": bundleForBrowser({ entryPoints: ["examples/game/page.ts"] }),
    "worker.js": bundleForBrowser({ entryPoints: ["examples/game/worker.ts"] }),
  });
  const browser = await startChromium();
  try {
    printRow(`Chromium ${browser.version().split(".")[0]}`, ["made/s", "shown/s", "shown late"]);
    await measure(browser, "TypeScript", site.url);
    if (!MICROSOFT_C.present) return console.log(`C: skipped, needs ${MICROSOFT_C.description}`);
    const files = [
      { name: "GAME.EXE", mimeType: "", buffer: Buffer.from(await compileGame()) },
      { name: "GAME.DAT", mimeType: "", buffer: readFileSync("examples/game/game.dat") },
    ];
    await measure(browser, "C", `${site.url}realmode/`, (page) => page.locator("input").setInputFiles(files));
  } finally {
    await browser.close();
    site.stop();
  }
}
