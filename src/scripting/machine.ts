import { attemptAll } from "../base/attempts.js";
import { decodeCp437, encodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { clamp } from "../base/numbers.js";
import { Layout } from "../bus/memory.js";
import type { JoystickPosition } from "../devices/chipset.js";
import { checkCommandLine } from "../pc/command-line.js";
import { DriveFiles, type Files } from "./files.js";
import { parseKeyScript } from "./key-script.js";
import { ScriptedKeyboard, type Keyboard } from "./keyboard.js";
import { ScriptedMouse, type Mouse } from "./mouse.js";
import { checkMilliseconds, toInputData, type StdinData } from "../pc/options.js";
import type { Pc } from "../pc/pc.js";
import { nextTurn } from "../pc/runner.js";
import { playScript } from "./play-script.js";
import type { Screen, TextMatch } from "../pc/screen.js";
import { waitFor, waitForExit, waitForIdle, waitForText, type WaitOptions } from "./waits.js";

export interface RunResult {
  readonly exitCode: number;
  /** What was written since the last result, decoded from code page 437, with its CR LF line ends. */
  readonly stdout: string;
  readonly stderr: string;
  readonly stdoutBytes: Uint8Array;
  readonly stderrBytes: Uint8Array;
  /** Whether a stream passed the limit on captured output, so that only its end is here. */
  readonly truncated: boolean;
}

export interface StartOptions {
  /** Replaces standard input, from this command on. */
  readonly stdin?: StdinData;
}

/** A PC under a script's control. Its clock runs only while an action or a wait is pending. */
export class Machine {
  readonly screen: Screen;
  readonly keyboard: Keyboard;
  readonly mouse: Mouse;
  readonly files: Files;

  readonly #pc: Pc;
  readonly #keyboard: ScriptedKeyboard;
  #closing: Promise<void> | undefined;

  /** @internal */
  static pcOf(this: void, machine: Machine): Pc {
    if (machine instanceof Machine) return machine.#pc;
    throw new RealmodeError("expected a machine from launch(); is an await missing?");
  }

  /** @internal */
  constructor(pc: Pc) {
    this.#pc = pc;
    this.screen = pc.screen;
    this.keyboard = this.#keyboard = new ScriptedKeyboard(pc);
    this.mouse = new ScriptedMouse(pc);
    this.files = new DriveFiles(pc);
  }

  /** Emulated milliseconds since power-on. */
  get time(): number {
    return this.#pc.board.clock.seconds * 1000;
  }

  /** Ticks of the clock for which the CPU was not halted. */
  get instructions(): number {
    const { now, idleTicks } = this.#pc.board.clock;
    return now - idleTicks;
  }

  /** Whether a command, or the prompt, has yet to end. */
  get running(): boolean {
    return this.#pc.commands.busy;
  }

  /** Runs a DOS command line to its end. */
  async exec(line: string, options: StartOptions & WaitOptions = {}): Promise<RunResult> {
    this.start(line, options);
    return this.waitForExit(options);
  }

  /** Starts a DOS command line, to be driven by the calls that follow. */
  start(line: string, { stdin }: StartOptions = {}): void {
    const pc = this.#pc;
    if (this.running) throw new RealmodeError(`cannot start ${line}: a program or the prompt is still running`);
    checkCommandLine(line);
    if (stdin !== undefined) pc.stdin.open(toInputData(stdin));
    pc.input.send({ type: "command", line });
  }

  /** Plays a key script, such as "{until Name?}Ada{Enter}". A faulty one is refused before any of it is played. */
  async play(script: string): Promise<void> {
    await playScript(this.#pc, this.#keyboard, this.mouse, parseKeyScript(script));
  }

  /** Plugs in and moves joystick 0 or 1. What is left out is centred or released. */
  setJoystick(index: 0 | 1, { x = 0, y = 0, button1 = false, button2 = false }: Partial<JoystickPosition> = {}): void {
    if (index !== 0 && index !== 1) throw new RealmodeError(`there is no joystick ${String(index)}; use 0 or 1`);
    const position = { x: clamp(x || 0, -1, 1), y: clamp(y || 0, -1, 1), button1, button2 };
    this.#pc.input.send({ type: "joystick", index, position });
  }

  /** Sends bytes to the guest's COM1. */
  sendSerial(data: Uint8Array | string): void {
    this.#pc.input.send({ type: "serial", bytes: typeof data === "string" ? encodeCp437(data) : data.slice() });
  }

  waitForText(pattern: string | RegExp, options?: WaitOptions): Promise<TextMatch> {
    return waitForText(this.#pc, pattern, options);
  }

  /** Until the program has exited, or waits for input with the screen at rest. */
  waitForIdle(options?: WaitOptions): Promise<void> {
    return waitForIdle(this.#pc, options);
  }

  /** Until a condition of your own holds. It is tested every 5 emulated milliseconds. */
  waitFor(condition: () => boolean, options?: WaitOptions): Promise<void> {
    return waitFor(this.#pc, "the condition", condition, options);
  }

  async waitForExit(options?: WaitOptions): Promise<RunResult> {
    const pc = this.#pc;
    await waitForExit(pc, options);
    const [stdout, stderr] = [pc.stdout.take(), pc.stderr.take()];
    return {
      exitCode: pc.commands.exitCode,
      stdout: decodeCp437(stdout.bytes),
      stderr: decodeCp437(stderr.bytes),
      stdoutBytes: stdout.bytes,
      stderrBytes: stderr.bytes,
      truncated: stdout.truncated || stderr.truncated,
    };
  }

  /** Until a recording has been played. Tells whether memory and the picture then are as they were recorded. */
  async waitForReplay(): Promise<boolean> {
    const { input, runner } = this.#pc;
    await runner.runUntil(() => !input.replaying);
    if (input.replayWasExact === undefined) throw new RealmodeError("there is no replay; use launch({ replay })");
    return input.replayWasExact;
  }

  /** Lets emulated time pass, as fast as the host can. */
  async runFor(milliseconds: number): Promise<void> {
    await this.#pc.runner.runFor(checkMilliseconds("the time to run", milliseconds) / 1000);
  }

  /** Reads from a physical address, which is segment × 16 + offset, with no effect on any device. */
  readMemory(address: number, length: number): Uint8Array {
    if (
      ![address, length].every((value) => Number.isInteger(value) && value >= 0) ||
      address + length > Layout.RamSize
    ) {
      throw new RealmodeError(`cannot read ${length} bytes at ${address}: memory is 16 MB from address 0`);
    }
    const { memory } = this.#pc.board;
    return new Uint8Array(length).map((_, index) => memory.peek8(address + index));
  }

  /** The whole machine as bytes, for `launch({ restore })`. Work that the host has begun in the guest ends first. */
  async snapshot(): Promise<Uint8Array> {
    const loading = import("../snapshots/take.js");
    // Another wait may be pending, and must not move the moment.
    this.#pc.board.standStillFor(loading);
    return (await loading).takeSnapshot(this.#pc);
  }

  /** Stops the machine and completes its files. Pending waits reject. The screen can still be read. */
  close(): Promise<void> {
    return (this.#closing ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    const { runner, system, beforeClose, afterClose } = this.#pc;
    runner.fail();
    // The runner's last pause holds on to the machine, and a script that never yields would pile such machines up.
    await attemptAll([...beforeClose, () => system.close(), ...afterClose, nextTurn]);
  }
}

/** @internal For the package's own layers. */
export const { pcOf } = Machine;
