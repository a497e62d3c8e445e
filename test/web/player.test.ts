import ava from "ava";
import JSZip from "jszip";
import { readFileSync } from "node:fs";
import { openImage } from "../../src/loader/medium.js";
import { toolkit as vidmgr } from "../../src/ts-bindings/toolkits/vidmgr/toolkit.js";
import { blankDiskette, contents } from "../drives/support.js";
import { lhaEntry, literalBlock } from "../loader/lha.js";
import { bundleForBrowser, CHROMIUM, startServer, startSite } from "../support/outside/browser.js";
import { scratchFolder } from "../support/command-line.js";
import { NASM } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { buildWithNasm } from "../support/toolkits.js";
import { clickCell, downloadBy, drop, eventually, newPage, pixelBecoming, press } from "./rig.js";
import { screenShowing, stored, zipOf } from "./rig.js";

const test = testNeeding(CHROMIUM).serial;
const TALLY = readFileSync("examples/testing/tally.com");
const COUNTER = Buffer.concat([readFileSync("test/web/counter.bin")], 160 * 1024);
/** The VGA's colours 1, 2, 4 and 7. */
const [BLUE, GREEN, RED, GREY] = [0x0000aa, 0x00aa00, 0xaa0000, 0xaaaaaa];

let server: ReturnType<typeof startServer> | undefined;
if (CHROMIUM.present) ava.after.always(async () => (await server)?.stop());

async function openPlayer(t, beforeLoad?: () => void) {
  const page = await newPage(t);
  if (beforeLoad) await page.addInitScript(beforeLoad);
  await page.goto((await (server ??= startServer())).url);
  await page.getByText("Drop a DOS program here").waitFor();
  return page;
}

test("a dropped ZIP runs, takes keys and clicks, and its saved file survives a reload", async (t) => {
  const page = await openPlayer(t);
  await drop(page, { "tally.zip": await zipOf({ "tally.com": TALLY, "old.txt": "old" }) });
  await screenShowing(page, "Count: 00");
  t.is(page.workers().length, 1);
  await page.keyboard.press("ArrowUp");
  await clickCell(page, 28, 13);
  await screenShowing(page, "Count: 02");
  // Cells are 9 by 16. These are blanks in the window and in a button.
  await pixelBecoming(page, 24 * 9, 9 * 16, GREY);
  await pixelBecoming(page, 37 * 9 + 4, 13 * 16, GREEN);
  const { width, height } = await page.locator("canvas").boundingBox();
  t.deepEqual([width, height], [640, 480]);

  await page.keyboard.press("s");
  await page.keyboard.press("Escape");
  await page.getByText("ended with exit code 0").waitFor();
  await page.keyboard.type("del old.txt\necho Mixed Case: ok!> note.txt\n");
  await stored(page, "C:\\NOTE.TXT");

  await page.reload();
  await screenShowing(page, "Count: 00");
  await page.keyboard.press("Escape");
  await page.keyboard.type("type tally.txt\ntype note.txt\ndir /b\n");
  t.notRegex(await screenShowing(page, /^02[^]*^Mixed Case: ok![^]*^NOTE.TXT/m), /OLD/);

  await press(page, "Files");
  t.deepEqual(await downloadBy(page, "C:\\TALLY.TXT"), { name: "TALLY.TXT", bytes: Buffer.from("02") });
  const zip = await JSZip.loadAsync((await downloadBy(page, "Download all as ZIP")).bytes);
  t.deepEqual(Object.keys(zip.files), ["TALLY.TXT", "NOTE.TXT"]);
  t.is(await zip.file("NOTE.TXT").async("text"), "Mixed Case: ok!\r\n");

  page.once("dialog", (dialog) => dialog.accept());
  await press(page, "Discard changes");
  await screenShowing(page, "Count: 00");
  await page.reload();
  await screenShowing(page, "Count: 00");
  t.is(await page.evaluate("player.readFile('old.txt').then((bytes) => bytes.length)"), 3);
  await t.throwsAsync(page.evaluate("player.readFile('tally.txt')"), { message: /tally.txt/ });
});

test("disk images boot or are mounted, keep their changes, and can be downloaded", async (t) => {
  const page = await openPlayer(t);
  await drop(page, { "counter.img": COUNTER });
  await screenShowing(page, "Boot 1");
  await press(page, "Restart");
  await screenShowing(page, "Boot 2");

  const other = await page.context().newPage();
  await other.goto(page.url());
  await press(other, "counter.img");
  t.regex(await other.getByRole("alert").innerText(), /open in another tab/);
  await screenShowing(other, "Boot 3");
  await other.close();

  await drop(page, { "blank.img": blankDiskette(360) });
  await screenShowing(page, "C:\\>");
  await page.keyboard.type("echo kept> a.txt\n");
  await stored(page, "C:\\A.TXT");
  await page.reload();
  await press(page, "Files");
  const { name, bytes } = await downloadBy(page, "Download disk image");
  t.deepEqual(contents(openImage(new Uint8Array(bytes), name).drive), { "A.TXT": "kept\r\n" });

  await press(page, "Eject");
  await press(page, "counter.img");
  t.regex(await screenShowing(page, /Boot \d/), /Boot 3/);
});

test("what the first version of the storage holds still opens", async (t) => {
  const page = await openPlayer(t);
  await page.evaluate(
    async (json) => {
      const sample = JSON.parse(json, (key, value) => {
        if (key === "file") return new File([value], "");
        return key === "bytes" ? new TextEncoder().encode(value) : value;
      });
      await new Promise((done) => (indexedDB.deleteDatabase("realmode").onsuccess = done));
      const request = indexedDB.open("realmode", sample.version);
      request.onupgradeneeded = () => {
        for (const name of ["programs", "changes"]) {
          const store = request.result.createObjectStore(name, { keyPath: "id" });
          for (const record of sample[name]) store.put(record);
        }
      };
      await new Promise((done) => (request.onsuccess = done));
    },
    readFileSync("test/web/samples/storage-1.json", "utf8"),
  );
  await page.reload();
  await press(page, "show.bat");
  await screenShowing(page, "Score 1200");
  t.is(await page.getByLabel("Speed").inputValue(), "8");
  await drop(page, { "counter.img": COUNTER });
  t.regex(await screenShowing(page, /Boot \d/), /Boot 7/);
});

test("errors are shown as text, and a bad file leaves the running machine alone", async (t) => {
  const page = await openPlayer(t);
  const alert = page.getByRole("alert");
  const markup = "<img src=x onerror=alert(1)>";
  await drop(page, { "a.bat": "@echo first", "b.bat": `@echo "${markup}"` });
  await press(page, "B.BAT");
  await screenShowing(page, `\n"${markup}"`);
  await drop(page, { [`${markup}.zip`]: "PK\x03\x04 and no more" });
  t.true((await alert.innerText()).startsWith(`${markup}.zip is cut off`));
  t.is(await page.locator("img").count(), 0);
  await screenShowing(page, markup);

  await drop(page, { "stuck.com": Uint8Array.of(0xfa, 0xf4) });
  await alert.getByText(/halted/).waitFor();
  await drop(page, { "a.lzh": lhaEntry("-lh5-", "A.BAT", "@echo unpacked", literalBlock("@echo unpacked", 4)) });
  await screenShowing(page, "unpacked");
  t.false(await alert.isVisible());
});

test("sound, held keys, a gamepad, a captured mouse and full screen work", async (t) => {
  const page = await openPlayer(t, () => {
    const heard: number[] = [];
    const pad = { mapping: "standard", axes: [-1, 0, 0, 0], buttons: [{ pressed: false }, { pressed: true }] };
    Object.assign(window, { heard, pad });
    navigator.getGamepads = () => [null, pad as never];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
      heard.push(...this.buffer.getChannelData(0));
      start.call(this, when);
    };
  });
  await drop(page, { "probe.com": readFileSync("test/web/probe.com") });
  const [, left] = (await screenShowing(page, /^00D0 \w{4} 0000 0000/)).split(" ");
  await pixelBecoming(page, 300, 190, RED);
  await page.evaluate("pad.axes[0] = 1; pad.buttons[1].pressed = false");
  await eventually(
    () => screenShowing(page, /^00F0/),
    (text) => parseInt(text.split(" ")[1], 16) > parseInt(left, 16) + 100,
  );

  await page.keyboard.down("w");
  await screenShowing(page, / 0011$/);
  await page.locator("canvas").blur();
  await screenShowing(page, / 0091$/);

  const samples = await eventually(
    () => page.evaluate<number[]>("heard.slice(-22050)"),
    ({ length }) => length === 22_050,
  );
  const hertz = 2 * samples.filter((sample, at) => sample > 0 && samples[at - 1] <= 0).length;
  t.true(Math.abs(hertz - 440) <= 10, `${hertz} Hz`);

  await press(page, "Capture mouse");
  await page.waitForFunction(() => document.pointerLockElement !== null);
  const mickeys = async () => parseInt((await screenShowing(page, /^00F0/)).split(" ")[2], 16);
  const before = await mickeys();
  await page.locator("canvas").dispatchEvent("pointermove", { isPrimary: true, movementX: 2000 });
  await eventually(mickeys, (now) => now === ((before + 2000) & 0xffff));
  await page.evaluate("document.exitPointerLock()");

  await press(page, "Full screen");
  await page.waitForFunction(() => document.fullscreenElement?.querySelector("canvas"));
  const { width, height } = await page.locator("canvas").boundingBox();
  t.is(height, await page.evaluate("innerHeight"));
  t.is(Math.round(width), Math.round((height * 4) / 3));
});

testNeeding(CHROMIUM, NASM).serial("a served folder runs a guest that calls a toolkit", async (t) => {
  const program = buildWithNasm(
    vidmgr,
    `hostcall vm_xputs, 60, 10, 1Fh, words
     ret
     words db " by host call", 0`,
  );
  const served = await startServer(scratchFolder(t, { "bin/show.com": program }), "--exec", "bin\\show");
  t.teardown(served.stop);
  const page = await newPage(t);
  await page.goto(served.url);
  await screenShowing(page, "by host call");
  t.is(await pixelBecoming(page, 59 * 9 + 4, 9 * 16 + 8, BLUE), BLUE);
});

async function openSite(t, files: Record<string, string>) {
  const { url, stop } = await startSite({ ...files, "tally.com": TALLY });
  t.teardown(stop);
  const page = await newPage(t);
  await page.goto(url);
  return page;
}

/** The manual's blocks for browsers, by the file name in their first line. */
const SNIPPETS = Object.fromEntries(
  [
    ...readFileSync("docs/guides/embedding.md", "utf8").matchAll(
      /^```(?:html|ts)\n(?:\/\/|<!--) (\S+).*\n([^]*?)^```/gm,
    ),
  ].map(([, name, text]) => [name, text]),
);

test("the manual's page embeds the player without a bundler", async (t) => {
  const page = await openSite(t, { "index.html": SNIPPETS["index.html"], "embed.js": SNIPPETS["embed.js"] });
  await pixelBecoming(page, 24 * 9, 9 * 16, GREY);
  const { width, height } = await page.locator("canvas").boundingBox();
  t.is(Math.round(width), Math.round((height * 4) / 3));
  await clickCell(page, 0, 0);
  const [message] = await Promise.all([
    page.waitForEvent("console", (own) => own.type() === "log"),
    page.keyboard.press("Escape"),
  ]);
  t.is(message.text(), "exit code 0");
});

test("the manual's worker drives a toolkit from TypeScript", async (t) => {
  const bundled = (name: string) =>
    bundleForBrowser({ stdin: { contents: SNIPPETS[name], loader: "ts", resolveDir: "." } });
  const page = await openSite(t, {
    "index.html": '<script type="module" src="main.js"></script>',
    "main.js": `${bundled("main.ts")}\nwindow.player = player;`,
    "worker.js": bundled("worker.ts"),
  });
  await screenShowing(page, "Press a key");
  await clickCell(page, 0, 0);
  await page.keyboard.press("k");
  await screenShowing(page, /You pressed k[^]*C:\\>|C:\\>[^]*You pressed k/);
  await page.evaluate("player.close()");
  t.is(await page.locator("canvas").count(), 0);
  await t.throwsAsync(page.evaluate("player.screenText()"), { message: /has been closed/ });
});
