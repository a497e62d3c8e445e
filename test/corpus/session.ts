// What is done to each program, on every machine alike.
import { Key, keyNamed } from "../../src/devices/keyboard/layout.js";
import { type ComparedPc, runFor, strike } from "../differential/machines.js";
import type { Picture } from "../support/outside/v86-screen.js";

/** Emulated seconds. The looks are unevenly spaced, so that a blinking picture does not pass for a still one. */
export const SCRIPT = {
  longestBoot: 20,
  beforeKeys: 3,
  keys: [Key.Enter, Key.Space, keyNamed("1") as number, Key.Enter],
  afterEachKey: 1,
  beforeEachLook: [2, 0.35, 0.8, 0.6],
};

export interface Session {
  loaded: boolean;
  looks: Picture[];
  /** How many were executed in all, where the machine can tell. */
  instructions?: number;
}

export async function play(pc: ComparedPc): Promise<Session> {
  await pc.runUntil(() => pc.serial.includes("{") || pc.seconds > SCRIPT.longestBoot);
  await runFor(pc, SCRIPT.beforeKeys);
  for (const key of SCRIPT.keys) {
    await strike(pc, key);
    await runFor(pc, SCRIPT.afterEachKey);
  }
  const looks: Picture[] = [];
  for (const seconds of SCRIPT.beforeEachLook) {
    await runFor(pc, seconds);
    looks.push(pc.picture());
  }
  return { loaded: /^\{(?!!$)/.test(pc.serial), looks, instructions: pc.instructions };
}
