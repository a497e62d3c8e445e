// The package's interface under Node.
import type { Machine, RunResult } from "../scripting/machine.js";
import { complete } from "./host/output.js";
import { filesOf, launch, type LaunchOptions } from "./launch.js";

export { RealmodeError } from "../base/errors.js";
export type { FileContents } from "../drives/memory-drive.js";
export type { Files } from "../scripting/files.js";
export type { Keyboard } from "../scripting/keyboard.js";
export type { Machine, RunResult, StartOptions } from "../scripting/machine.js";
export type { ButtonOptions, Mouse, MouseTarget } from "../scripting/mouse.js";
export { ScreenError } from "../pc/screen.js";
export type { Cell, Pixel, Point, Screen, ScreenMode, TextMatch } from "../pc/screen.js";
export type { WaitOptions } from "../scripting/waits.js";
export { launch, type LaunchOptions };
export { show } from "./terminal/show.js";

/** Launches a machine, runs it until its program exits, and closes it. */
export async function run(options: LaunchOptions): Promise<RunResult> {
  const machine: Machine = await launch(options);
  try {
    return await machine.waitForExit({ timeout: options.timeout });
  } finally {
    await machine.close();
  }
}

/** Saves a snapshot. A kill or a full disk leaves the file as it was. */
export async function saveSnapshot(machine: Machine, path: string): Promise<void> {
  const output = filesOf(machine).output("--snapshot", path);
  complete(output, await machine.snapshot());
}
