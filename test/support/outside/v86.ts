// v86, the reference PC, under Node.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { V86, V86Options } from "v86";
import { batchLines, DEFAULT_TIMEOUT_SECONDS, type DosJob, type DosResult, resultOf } from "../dos-job.js";
import { filesOnImage, hardDiskWith, MTOOLS, withFiles } from "./mtools.js";
import { external, installed } from "../prerequisites.js";
import { type Picture, pictureOf, type V86Vga } from "./v86-screen.js";

export const SEABIOS = installed("/usr/share/seabios/bios.bin", "SeaBIOS (Debian package seabios)");
export const FREEDOS_FLOPPY = external("freedosbootdisks/bootdisks/freedos.boot.disk.1.4MB.img");
/** What `runOnV86` needs. */
export const V86_WITH_FREEDOS = [SEABIOS, MTOOLS, FREEDOS_FLOPPY];

/** What the clock of a machine with emulated time shows when it is switched on. */
export const START_TIME = Date.UTC(1993, 5, 15, 10, 0, 0);
/** SeaBIOS hands the three unused bits on, and programs take the lowest for a time-out. */
const PRINTER_READY = 0xd8;
const NOT_ACKNOWLEDGING = 0x40;
const STEPS_PER_TURN = 100;
const RETRACE_MILLISECONDS = 1000 / 70;

export interface V86Setup {
  /** Drive A:. It boots if it is there, and the hard disk otherwise. */
  floppy?: Uint8Array;
  /** Drive B:, which v86 has with or without a diskette. */
  secondFloppy?: Uint8Array;
  hardDisk?: Uint8Array;
  /** A ROM of 64 KB to run in place of SeaBIOS. */
  rom?: Uint8Array;
  /** Makes time follow the count of instructions, as on realmode. Without it, v86 keeps the host's time. */
  instructionsPerSecond?: number;
}

/** The parts of v86 that its public interface hides. */
interface Core {
  constructor: { microtick: () => number };
  cpu: {
    main_loop(): number;
    in_hlt: Uint8Array;
    devices: { vga: V86Vga; rtc: { rtc_time: number; last_update: number } };
  };
}

/**
 * v86 looks at its timers every 100,003 instructions, and stays in a loop within one page for 100,001. On a slow
 * emulated clock that loses the interrupts of programs that speed up the timer, as BASIC does for sound. There the two
 * constants become 1,003 and 1,001, in encodings of the same length.
 */
const TIMER_INTERVALS = [
  { original: "41a38d0649", finer: "41eb870049" },
  { original: "41a18d0649", finer: "41e9870049" },
];

const modules = new Map<boolean, WebAssembly.Module>();

function wasmModule(emulatedTime: boolean): WebAssembly.Module {
  const known = modules.get(emulatedTime);
  if (known) return known;
  const bytes = readFileSync(createRequire(import.meta.url).resolve("v86/build/v86.wasm"));
  for (const { original, finer } of emulatedTime ? TIMER_INTERVALS : []) {
    const at = bytes.indexOf(original, 0, "hex");
    if (at < 0) throw new Error("this release of v86 has another timer interval; update TIMER_INTERVALS");
    bytes.write(finer, at, "hex");
  }
  const module = new WebAssembly.Module(bytes);
  modules.set(emulatedTime, module);
  return module;
}

/** A v86 machine that runs only while `runFor` or `runUntil` is awaited. */
export class V86Pc {
  /** What the guest has sent to COM1, a character for each byte. */
  serial = "";
  onSerial: (character: string) => void = () => {};

  private emulator!: V86;
  private core!: Core;
  private hardDiskBytes: Uint8Array<ArrayBuffer> | undefined;
  private emulatedMilliseconds = 0;
  private countedInstructions = 0;
  private nextRetrace = 0;
  private readonly startedAt = performance.now();

  private constructor(private readonly instructionsPerSecond: number | undefined) {}

  static async start(setup: V86Setup): Promise<V86Pc> {
    const pc = new V86Pc(setup.instructionsPerSecond);
    await pc.load(setup);
    return pc;
  }

  /** The time that the guest has seen pass. */
  get seconds(): number {
    return this.milliseconds() / 1000;
  }

  get halted(): boolean {
    return this.core.cpu.in_hlt[0] !== 0;
  }

  /** The hard disk as the guest has left it. */
  get hardDisk(): Uint8Array | undefined {
    return this.hardDiskBytes;
  }

  readMemory(address: number, length: number): Uint8Array {
    return this.emulator.read_memory(address, length).slice();
  }

  writeMemory(address: number, bytes: Uint8Array): void {
    this.emulator.write_memory(bytes, address);
  }

  /** A key is its make code, with any E0h prefix in the high byte. */
  setKey(key: number, down: boolean): void {
    if (key > 0xff) this.send("keyboard-code", key >> 8);
    this.send("keyboard-code", (key & 0xff) | (down ? 0 : 0x80));
  }

  strike(key: number): void {
    for (const down of [true, false]) this.setKey(key, down);
  }

  picture(): Picture {
    return pictureOf(this.core.cpu.devices.vga);
  }

  async runFor(seconds: number): Promise<void> {
    const end = this.seconds + seconds;
    await this.runUntil(() => this.seconds >= end, Infinity);
  }

  async runUntil(done: () => boolean, timeoutSeconds = DEFAULT_TIMEOUT_SECONDS): Promise<void> {
    // On emulated time the limit is in CPU time, so that a busy host cannot change an outcome.
    const hostSeconds = () => (this.instructionsPerSecond ? process.cpuUsage().user / 1e6 : this.seconds);
    const deadline = hostSeconds() + timeoutSeconds;
    let steps = 0;
    while (!done()) {
      if (steps % STEPS_PER_TURN === 0 && hostSeconds() > deadline)
        throw new Error(`v86 did not finish within ${timeoutSeconds} seconds`);
      const idle = this.step();
      if (idle >= 1 && this.instructionsPerSecond === undefined) await setTimeout(idle);
      else if (this.instructionsPerSecond === undefined || ++steps % STEPS_PER_TURN === 0) await setImmediate();
    }
  }

  private async load({ floppy, secondFloppy, hardDisk, rom }: V86Setup): Promise<void> {
    const { V86 } = await import("v86");
    const image = (bytes: Uint8Array | undefined) => bytes && { buffer: new Uint8Array(bytes).buffer };
    const hda = image(hardDisk);
    this.hardDiskBytes = hda && new Uint8Array(hda.buffer);
    const module = wasmModule(this.instructionsPerSecond !== undefined);
    const options: V86Options = {
      wasm_fn: async ({ env }) => {
        const clock = { microtick: () => this.milliseconds() };
        return (await WebAssembly.instantiate(module, { env: { ...env, ...clock } })).exports;
      },
      memory_size: 16 << 20,
      vga_memory_size: 1 << 20,
      bios: image(rom ?? readFileSync(SEABIOS.path)),
      vga_bios: rom ? undefined : image(readFileSync(SEABIOS.path.replace("bios.bin", "vgabios-stdvga.bin"))),
      fda: image(floppy),
      fdb: image(secondFloppy),
      hda,
      boot_order: 0x321,
      fastboot: true,
      // Its compiler works in the background, so with it no two runs are alike.
      disable_jit: this.instructionsPerSecond !== undefined,
      disable_speaker: true,
      net_device: { type: "none" as "ne2k" },
    };
    const emulator = new V86(options);
    await new Promise((resolve) => emulator.add_listener("emulator-loaded", resolve));
    emulator.add_listener("serial0-output-byte", (byte) => {
      this.serial += String.fromCharCode(byte);
      this.onSerial(String.fromCharCode(byte));
    });
    // A printer that takes every byte at once, as ours does.
    emulator.add_listener("parallel0-data-output", () => {
      for (const status of [PRINTER_READY & ~NOT_ACKNOWLEDGING, PRINTER_READY])
        this.send("parallel0-status-input", status);
    });
    this.emulator = emulator;
    // A modem that is ready, as ours is.
    for (const line of ["clear-to-send", "data-set-ready", "carrier-detect"]) this.send(`serial0-${line}-input`, 1);
    this.core = (emulator as unknown as { v86: Core }).v86;
    if (this.instructionsPerSecond === undefined) return;
    Object.assign(this.core.cpu.devices.rtc, { rtc_time: START_TIME, last_update: START_TIME });
  }

  private send(event: string, value: number): void {
    (this.emulator as unknown as { bus: { send(event: string, value: number): void } }).bus.send(event, value);
  }

  private milliseconds(): number {
    if (this.instructionsPerSecond === undefined) return performance.now() - this.startedAt;
    const count = this.emulator?.get_instruction_counter() ?? 0;
    this.emulatedMilliseconds += (((count - this.countedInstructions) >>> 0) * 1000) / this.instructionsPerSecond;
    this.countedInstructions = count;
    return this.emulatedMilliseconds;
  }

  /** Runs about a millisecond, and returns how many the guest now wants to sleep. */
  private step(): number {
    const { cpu, constructor } = this.core;
    // A browser would start each retrace when it draws a frame.
    if (this.milliseconds() >= this.nextRetrace) {
      cpu.devices.vga.update_vertical_retrace();
      this.nextRetrace = this.milliseconds() + RETRACE_MILLISECONDS;
    }
    // Its devices read these two clocks, which all its machines share.
    constructor.microtick = () => this.milliseconds();
    if (this.instructionsPerSecond === undefined) return cpu.main_loop();
    const hostNow = Date.now;
    Date.now = () => START_TIME + Math.floor(this.milliseconds());
    try {
      const idle = cpu.main_loop();
      if (this.halted) this.emulatedMilliseconds += Math.max(idle, 0.01);
      return idle;
    } finally {
      Date.now = hostNow;
    }
  }
}

/** The FreeDOS boot floppy, with these lines as its AUTOEXEC.BAT. */
export function freeDosRunning(lines: string[]): Buffer {
  return withFiles(readFileSync(FREEDOS_FLOPPY.path), { "AUTOEXEC.BAT": ["@ECHO OFF", ...lines, ""].join("\r\n") });
}

/** Runs commands under FreeDOS. */
export async function runOnV86(job: DosJob): Promise<DosResult & { pc: V86Pc }> {
  const floppy = freeDosRunning([...batchLines(job), "ECHO FINISHED>COM1"]);
  const pc = await V86Pc.start({ floppy, hardDisk: hardDiskWith(job.files ?? {}), instructionsPerSecond: 33_000_000 });
  await pc.runUntil(() => pc.serial.includes("FINISHED"), job.timeoutSeconds);
  return { ...resultOf(filesOnImage(pc.hardDisk as Uint8Array)), pc };
}
