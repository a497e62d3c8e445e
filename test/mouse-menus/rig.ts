// PAD, a guest that knows only the keyboard, with a record of the keys that it reads.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { encodeCp437 } from "../../src/base/cp437.js";
import type { Machine } from "../../src/scripting/machine.js";
import { launchGuest, pcOf, type GuestOptions } from "../support/guest.js";

export const PAD = new Uint8Array(readFileSync("examples/menus/pad.com"));
export const [UP, DOWN, LEFT, RIGHT] = ["4800", "5000", "4B00", "4D00"];

export async function startPad(t: ExecutionContext, options: GuestOptions = {}) {
  let words: string[] = [];
  const trace = (line: string) => void words.push(...(/^INT 16h\/10h .*-> (\w{4})/.exec(line)?.slice(1) ?? []));
  const machine = await launchGuest(PAD, { trace, ...options });
  t.teardown(() => machine.close());
  await machine.waitForText("F3=Exit");
  await machine.waitForIdle();
  const pc = pcOf(machine);

  /** The key words read since the last call. */
  async function keys() {
    await machine.runFor(20);
    const read = words;
    words = [];
    return read;
  }

  return {
    machine,
    pc,
    keys,
    /** The characters of those keys. */
    typed: async () => (await keys()).map((word) => String.fromCharCode(parseInt(word.slice(2), 16))).join(""),
    /** Relative motion, as a real mouse gives it. */
    async roll(x: number, y: number) {
      pc.input.send({ type: "mouse-mickeys", x, y });
      await machine.runFor(20);
    },
    /** Puts text on the screen, at a row and column from 1. */
    show(row: number, column: number, text: string, attribute = 7) {
      encodeCp437(text).forEach((byte, at) => pc.videoBios.writeCell(column - 1 + at, row - 1, byte, attribute));
    },
    line: (row: number) => machine.screen.lines()[row - 1].trimEnd(),
  };
}

export type Pad = Awaited<ReturnType<typeof startPad>>;

/** Carries the whole state of a machine into another of the same make. */
export function transplant(from: Machine, to: Machine) {
  const [source, target] = [pcOf(from).board, pcOf(to).board];
  target.memory.writeBytes(0, from.readMemory(0, 0xa0000));
  target.states.restore(structuredClone(source.states.save()));
}
