// How many frames of the example game are made in a second, headless and unpaced.
import { readFileSync } from "node:fs";
import { devNull } from "node:os";
import { launch, type LaunchOptions, type Machine } from "realmode";
import { playGame } from "../examples/game/game.js";
import { generateSdk } from "../src/sdk/sdk.js";
import { toolkit } from "../src/ts-bindings/toolkits/wgt/toolkit.js";
import { compileWithMicrosoftC, MICROSOFT_C } from "../test/support/outside/microsoft-c.js";
import type { Settings } from "./compare.js";
import { printRow, stopwatch } from "./measure.js";

const EMULATED_SECONDS = 120;
const RETRACES_PER_SECOND = 70;

/** Keeps the view scrolling, by jumping to and fro. */
async function hop(machine: Machine): Promise<void> {
  await machine.waitForText("Gems");
  await machine.keyboard.down("Space");
  for (let seconds = 0; seconds < EMULATED_SECONDS; seconds += 5) {
    const key = seconds % 15 === 10 ? "Left" : "Right";
    await machine.keyboard.down(key);
    await machine.runFor(5000);
    await machine.keyboard.up(key);
  }
  await machine.keyboard.press("Esc");
}

async function inTypeScript(machine: Machine): Promise<number> {
  const [{ frames }] = await Promise.all([playGame(machine), hop(machine)]);
  return frames;
}

async function inC(machine: Machine): Promise<number> {
  machine.start("GAME");
  await hop(machine);
  return Number(/(\d+) frames/.exec((await machine.waitForExit()).stdout)?.[1]);
}

export function compileGame(): Promise<Uint8Array> {
  return compileWithMicrosoftC(readFileSync("examples/game/game.c"), {
    model: "large",
    files: generateSdk(toolkit, "large"),
    libraries: ["WGT.LIB"],
  });
}

export async function timeGame({ runs, clock }: Settings): Promise<void> {
  const files: Record<string, Uint8Array> = { "GAME.DAT": readFileSync("examples/game/game.dat") };

  async function row(label: string, play: (machine: Machine) => Promise<number>, options?: LaunchOptions) {
    let best = 0;
    for (let run = 0; run < runs; run++) {
      const cost = stopwatch();
      const machine = await launch({ drives: { C: files }, ...options });
      const frames = await play(machine);
      await machine.close();
      if (!(frames >= EMULATED_SECONDS * RETRACES_PER_SECOND)) throw new Error(`${label} made ${frames} frames`);
      best = Math.max(best, (1000 * frames) / cost()[clock]);
    }
    printRow(label, [best.toFixed(0)]);
  }

  printRow("game", ["frames/s"]);
  await row("TypeScript", inTypeScript);
  await row("TypeScript, recorded", inTypeScript, { audio: devNull });
  if (!MICROSOFT_C.present) return console.log(`C: skipped, needs ${MICROSOFT_C.description}`);
  files["GAME.EXE"] = await compileGame();
  await row("C", inC);
}
