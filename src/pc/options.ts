import { encodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import { DEFAULT_TICKS_PER_SECOND } from "../bus/clock.js";
import type { CpuModel, CpuOptions, Engine } from "../cpu/cpu.js";
import type { AdapterKind } from "../vga/display.js";
import type { ByteSink } from "./io/output.js";
import type { InputData } from "./io/standard-input.js";

/** Text is encoded as code page 437. A stream is read only as the guest asks. */
export type StdinData = string | Uint8Array | AsyncIterable<Uint8Array>;

/** The options that mean the same on every platform. */
export interface MachineOptions {
  /** Arguments for the target's program, or for the last of `exec`. */
  readonly args?: readonly string[];
  /** DOS command lines to run in order. */
  readonly exec?: string | readonly string[];
  /** Whether to open the DOS prompt when there is no program to run. */
  readonly prompt?: boolean;
  readonly env?: Readonly<Record<string, string>>;
  /** Default: "386". */
  readonly cpu?: CpuModel;
  /** Whether the x87 is fitted. Default: true. */
  readonly fpu?: boolean;
  readonly engine?: Engine;
  /** Millions of instructions in an emulated second. Default: 33. */
  readonly speed?: number;
  /** Default: "vga". */
  readonly video?: AdapterKind;
  /** Whether the guest finds each driver. Default: true. */
  readonly mouse?: boolean;
  readonly xms?: boolean;
  readonly ems?: boolean;
  /** Whether the console obeys escape sequences, as with ANSI.SYS. Default: false. */
  readonly ansi?: boolean;
  /** The guest's date and time at power-on, such as "1994-06-01T12:00". Default: now. */
  readonly date?: string | Date;
  /** The default for waits, in emulated milliseconds. Default: 30,000. */
  readonly timeout?: number;
  /** Without it, DOS reads its standard input from the keyboard. */
  readonly stdin?: StdinData;
  /** How long the clock stands still for a silent `stdin` stream, in host milliseconds. Default: 8,000. */
  readonly stdinWait?: number;
  /** Each receives its stream as it is written, which is then not captured. */
  readonly stdout?: ByteSink;
  readonly stderr?: ByteSink;
  /** Receives what a program prints with the BIOS's teletype call, which passes DOS and its streams by. */
  readonly teletype?: ByteSink;
  /** Receive what the guest sends to COM1 and LPT1. */
  readonly serial?: ByteSink;
  readonly printer?: ByteSink;
  /** Receives one line for each service call. */
  readonly trace?: (line: string) => void;
}

/** What the machine is made of, as plain data. Two machines of one specification can swap their state. */
export interface PcSpecification {
  readonly cpu: CpuOptions;
  readonly ticksPerSecond: number;
  readonly video: AdapterKind;
  /** Which of the built-in drivers a guest finds. */
  readonly drivers: Readonly<Record<"mouse" | "xms" | "ems", boolean> & { ansi?: boolean }>;
  /** What the clock shows at power-on, as `Date.UTC` gives it. */
  readonly startTime: number;
}

export const CPU_MODELS: readonly CpuModel[] = ["8086", "186", "286", "386"];
export const ENGINES: readonly Engine[] = ["auto", "interpreter"];
export const ADAPTERS: readonly AdapterKind[] = ["vga", "hercules"];
const MILLION = 1_000_000;
const SLOWEST = 0.1;
const FASTEST = 10_000;
const FIRST_YEAR = 1980;
const LAST_YEAR = 2099;

function choose<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === String(value));
  if (choice) return choice;
  throw new RealmodeError(`there is no ${name} "${String(value)}"; use one of ${choices.join(", ")}`);
}

/** NaN if the text is not a date of the calendar. */
function parseWallClock(text: string): number {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?$/.exec(text) ?? [];
  const utc = Date.parse(`${day}T${time}Z`);
  return !Number.isNaN(utc) && new Date(utc).toISOString().startsWith(day) ? utc : NaN;
}

/** The guest knows no time zones, so its wall-clock time is kept as if it were UTC. */
function startTimeOf(date: string | Date): number {
  const utc = date instanceof Date ? date.getTime() - date.getTimezoneOffset() * 60_000 : parseWallClock(date);
  const year = new Date(utc).getUTCFullYear();
  if (year >= FIRST_YEAR && year <= LAST_YEAR) return utc - (utc % 1000);
  throw new RealmodeError(
    `"${String(date)}" is not a date from ${FIRST_YEAR} to ${LAST_YEAR}; write it as 1994-06-01 or 1994-06-01T12:00:00`,
  );
}

export function specificationOf(options: MachineOptions): PcSpecification {
  const { cpu = "386", fpu = true, engine = "auto", video = "vga", date = new Date() } = options;
  const { speed = DEFAULT_TICKS_PER_SECOND / MILLION, mouse = true, xms = true, ems = true, ansi = false } = options;
  if (!(speed >= SLOWEST && speed <= FASTEST)) {
    throw new RealmodeError(`the speed must be from ${SLOWEST} to ${FASTEST} million instructions a second`);
  }
  return {
    cpu: { model: choose("CPU", cpu, CPU_MODELS), fpu, engine: choose("engine", engine, ENGINES) },
    ticksPerSecond: Math.round(speed * MILLION),
    video: choose("video adapter", video, ADAPTERS),
    drivers: { mouse, xms, ems, ansi },
    startTime: startTimeOf(date),
  };
}

export function checkMilliseconds(name: string, value: number): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new RealmodeError(`${name} must be a number of milliseconds, not ${String(value)}`);
}

export function toInputData(stdin: StdinData): InputData {
  return typeof stdin === "string" ? encodeCp437(stdin) : stdin;
}
