// One interface over realmode and v86, so that one script can drive both.
import type { Engine } from "../../src/cpu/cpu.js";
import { openImage } from "../../src/loader/medium.js";
import { builtInDos } from "../../src/pc/systems/built-in-dos.js";
import { createPc, type Pc } from "../../src/pc/pc.js";
import { bootInstaller, dosSetup, type Source } from "../../src/pc/setup.js";
import type { Picture } from "../support/outside/v86-screen.js";
import { START_TIME, V86Pc } from "../support/outside/v86.js";

/** The floppy boots. Each machine works on copies of the disks. */
export interface Guest {
  floppy: Uint8Array;
  secondFloppy?: Uint8Array;
  hardDisk: Uint8Array;
  instructionsPerSecond: number;
}

export interface ComparedPc {
  /** What the guest has sent to COM1. */
  readonly serial: string;
  readonly seconds: number;
  readonly instructions?: number;
  readonly hardDisk: Uint8Array | undefined;
  runUntil(done: () => boolean): Promise<void>;
  setKey(key: number, down: boolean): void;
  picture(): Picture;
  readMemory(address: number, length: number): Uint8Array;
}

export interface RealmodeSetup {
  /** The built-in DOS mounts the disks and runs the floppy's AUTOEXEC.BAT. */
  system: "boot" | "built-in";
  engine: Engine;
}

const HOLD_SECONDS = 0.1;
/** v86 has none of them. */
const NO_DRIVERS = { mouse: false, ems: false, xms: false };

export class RealmodePc implements ComparedPc {
  serial = "";
  readonly hardDisk: Uint8Array;
  readonly pc: Pc;

  constructor(guest: Guest, { system, engine }: RealmodeSetup) {
    this.hardDisk = new Uint8Array(guest.hardDisk);
    const sources: Record<string, Source> = {
      A: openImage(new Uint8Array(guest.floppy), "A:"),
      C: openImage(this.hardDisk, "C:"),
    };
    if (guest.secondFloppy) sources.B = openImage(new Uint8Array(guest.secondFloppy), "B:");
    const setup = { sources, currentDrive: "A", environment: {}, extraPath: [] };
    const install =
      system === "boot" ? bootInstaller({ ...setup, system: "disk" }) : builtInDos(dosSetup({ ...setup, system }));
    const cpu = { model: "386", fpu: true, engine } as const;
    this.pc = createPc(
      { cpu, ticksPerSecond: guest.instructionsPerSecond, video: "vga", startTime: START_TIME, drivers: NO_DRIVERS },
      install,
    );
    this.pc.chipset.serial.sent.listen((byte) => (this.serial += String.fromCharCode(byte)));
    if (system === "built-in") this.pc.input.send({ type: "command", line: "A:\\AUTOEXEC.BAT" });
  }

  get seconds(): number {
    return this.pc.board.clock.seconds;
  }

  get instructions(): number {
    const { now, idleTicks } = this.pc.board.clock;
    return now - idleTicks;
  }

  runUntil(done: () => boolean): Promise<void> {
    return this.pc.runUntil(done);
  }

  setKey(key: number, down: boolean): void {
    this.pc.input.send({ type: "key", key, down });
  }

  picture(): Picture {
    const text = this.pc.video.readText();
    if (text) return { kind: "text", width: text.columns, height: text.rows, points: Uint32Array.from(text.cells) };
    const { width, height, pixels, palette } = this.pc.video.render();
    return { kind: "graphics", width, height, points: Uint32Array.from(pixels, (colour) => palette[colour]) };
  }

  readMemory(address: number, length: number): Uint8Array {
    return this.pc.board.memory.readBytes(address, length);
  }
}

export function startV86(guest: Guest): Promise<ComparedPc> {
  return V86Pc.start(guest);
}

export function runFor(pc: ComparedPc, seconds: number): Promise<void> {
  const end = pc.seconds + seconds;
  return pc.runUntil(() => pc.seconds >= end);
}

/** Holds the key for a while, since v86 drops a key press if its release is already waiting when a hook looks at it. */
export async function strike(pc: ComparedPc, key: number): Promise<void> {
  pc.setKey(key, true);
  await runFor(pc, HOLD_SECONDS);
  pc.setKey(key, false);
}
