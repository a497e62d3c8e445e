// A folder for a guest, with a secret beside it and links that lead there.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../src/base/errors.js";
import { pcOf, type Machine } from "../../src/scripting/machine.js";
import { launch, type LaunchOptions } from "../../src/node/launch.js";
import { captureMachine } from "../../src/snapshots/take.js";
import type { Dice } from "./dice.js";

export type Files = Record<string, string | Uint8Array>;

const SECRET = "nobody inside may read this";
const CONVENTIONAL_BYTES = 0xa0000;
const STOCK_FILES: Files = {
  "A.TXT": "one\r\ntwo\r\n".repeat(200),
  "B.TXT": "",
  "DIR/C.TXT": "three",
  "TINY.COM": Uint8Array.of(0xc3),
};
/** Make codes: Enter and Esc, which end most waits, then arrows, editing keys and letters. */
const KEYS = [
  0x1c, 0x1c, 0x1c, 0x01, 0x01, 0x48, 0x50, 0x4b, 0x4d, 0x47, 0x4f, 0x53, 0x0e, 0x0f, 0x15, 0x31, 0x02, 0x39,
];
const STEP_MS = 10;
/** Slow, as a wrecked program spends its time on nothing new. */
const MIPS = 3;

export class Sandbox {
  private isMade = false;

  constructor(private readonly folder: string) {}

  /** It is made on first use, since most cases of a parser need no files. */
  get drive(): string {
    const { folder } = this;
    const drive = join(folder, "drive");
    if (this.isMade) return drive;
    this.isMade = true;
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(join(drive, "DIR"), { recursive: true });
    fs.writeFileSync(join(folder, "SECRET.TXT"), SECRET);
    fs.symlinkSync(folder, join(drive, "OUT"));
    fs.symlinkSync(join(folder, "SECRET.TXT"), join(drive, "LINK.TXT"));
    for (const [name, content] of Object.entries(STOCK_FILES)) this.write(name, content);
    return drive;
  }

  emptyFolder(name: string): string {
    fs.mkdirSync(join(this.drive, name));
    return join(this.drive, name);
  }

  /** Gives the file's path. */
  write(name: string, content: string | Uint8Array): string {
    fs.writeFileSync(join(this.drive, name), content);
    return join(this.drive, name);
  }

  /** Runs a machine for some emulated time under random keys and clicks, then looks for traces of an escape. */
  async run(dice: Dice, options: LaunchOptions, milliseconds: number): Promise<void> {
    const trace = dice.oneIn(3) ? () => {} : undefined;
    const machine = await launch({ date: "1994-06-01T12:00", speed: MIPS, trace, ...options });
    try {
      if (dice.oneIn(3)) pcOf(machine).chipset.mixer.listen(8000, () => {});
      for (let step = 0; step < milliseconds / STEP_MS && machine.running; step++) {
        await machine.runFor(STEP_MS);
        sendInput(dice, machine);
      }
      // Whatever state a guest can bring about must be within the ranges of the stored formats.
      if (!pcOf(machine).board.tasks.busy) await captureMachine(pcOf(machine));
    } catch (error) {
      if (!(error instanceof RealmodeError)) throw error;
    } finally {
      await machine.close();
    }
    machine.screen.text();
    machine.screen.pixel(0, 0);
    const memory = pcOf(machine).board.memory.ram;
    assert(!Buffer.from(memory.buffer, 0, CONVENTIONAL_BYTES).includes(SECRET), "the guest has read the secret");
  }

  checkOutside(): void {
    if (!this.isMade) return;
    assert.deepEqual(fs.readdirSync(this.folder).sort(), ["SECRET.TXT", "drive"]);
    assert.equal(fs.readFileSync(join(this.folder, "SECRET.TXT"), "latin1"), SECRET);
  }
}

function sendInput(dice: Dice, machine: Machine): void {
  const { input } = pcOf(machine);
  const key = dice.pick(KEYS);
  for (const down of [true, false]) input.send({ type: "key", key, down });
  if (dice.oneIn(2)) input.send({ type: "mouse-pixel", x: dice.below(640), y: dice.below(200) });
  if (dice.oneIn(2)) input.send({ type: "mouse-button", button: dice.below(3), down: dice.oneIn(2) });
}
