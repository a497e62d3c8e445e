// Runs single-instruction cases recorded from real chips, in the layout of SingleStepTests as JSON lines.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { hex } from "../../../src/base/numbers.js";
import { linear } from "../../../src/bus/address.js";
import { createBus } from "../../../src/bus/bus.js";
import type { CpuModel, Registers } from "../../../src/cpu/cpu.js";
import { Processor } from "../../../src/cpu/processor.js";
import { RELUCTANT } from "../random-programs.js";

interface Snapshot {
  regs: Record<string, number>;
  ram: [address: number, value: number][];
}

interface Case {
  name: string;
  hash: string;
  initial: Snapshot;
  final: Snapshot;
  exception?: { number: number };
}

export interface Tally {
  passed: number;
  failures: string[];
  /** Cases in which compiled code left the instruction to the interpreter. */
  fellBack: number;
}

export type VectorEngine = "interpreter" | "baseline" | "compiler";

const MODELS: CpuModel[] = ["8086", "186", "286", "386"];
const IGNORED_REGISTERS = ["cr0", "cr3", "dr6", "dr7"];
const RENAMED: Record<string, string> = { eip: "ip", eflags: "flags" };
const REACHABLE_MEMORY = 0x11_0000;
const SUFFIX = ".jsonl.gz";
const BACKGROUND = 0xa7;
const UNTOUCHED = Buffer.alloc(REACHABLE_MEMORY, BACKGROUND);
const MOST_TICKS = 0x2_0000;

class Bench {
  private readonly bus = createBus();
  private readonly cpu: Processor;

  fellBack = 0;

  constructor(
    private readonly model: CpuModel,
    private readonly engine: VectorEngine,
  ) {
    const { memory } = this.bus;
    this.cpu = new Processor(
      this.bus,
      { model, fpu: false, engine: engine === "interpreter" ? engine : "auto" },
      RELUCTANT,
    );
    // What the chosen tier gives up goes to the interpreter, not to the other tier.
    this.cpu.interpreter.accelerator = undefined;
    memory.ram.set(UNTOUCHED);
    memory.a20 = model === "286" || model === "386";
  }

  /** Returns what differs from the recording. */
  check(recorded: Case, flagsMask: number): string[] {
    this.load(recorded.initial);
    this.execute(recorded);
    return [...this.registerDifferences(recorded, flagsMask), ...this.memoryDifferences(recorded, flagsMask)];
  }

  private load({ regs, ram }: Snapshot) {
    this.cpu.reset();
    for (const [name, value] of named(regs)) this.cpu[name] = value;
    for (const [address, value] of ram) this.bus.memory.write8(address, value);
  }

  private execute({ name }: Case) {
    const { cpu } = this;
    const { clock } = this.bus;
    const { cs, ip } = cpu;
    const end = clock.now + MOST_TICKS;
    const repeats = /\b(movs|cmps|stos|lods|scas)[bw]/.test(name);
    const unfinished = () => (this.model === "8086" ? repeats && cpu.cs === cs && cpu.ip === ip : !cpu.halted);
    const interpret = () => {
      clock.beginSlice(this.model === "8086" ? clock.now + 1 : end);
      cpu.run();
    };
    const tier = this.engine === "baseline" ? "baseline" : "region";
    let compiled = cpu.compiler?.runAlone(tier);
    while (compiled && repeats && cpu.cs === cs && cpu.ip === ip) compiled = cpu.compiler?.runAlone(tier);
    if (compiled === false) this.fellBack++;
    if (!compiled) interpret();
    while (unfinished() && clock.now < end) interpret();
  }

  private *registerDifferences({ initial, final }: Case, flagsMask: number) {
    const loaded = this.model === "286" ? { ...initial.regs, flags: initial.regs.flags & 0xfff } : initial.regs;
    for (const [name, expected] of named({ ...loaded, ...final.regs })) {
      const actual = this.cpu[name];
      if ((actual ^ expected) & (name === "flags" ? flagsMask : -1)) {
        yield `${name} is ${hex(actual, 4)}, not ${hex(expected, 4)}`;
      }
    }
  }

  private *memoryDifferences({ initial, final, exception }: Case, flagsMask: number) {
    const { memory } = this.bus;
    const { ss, sp, cs, ip } = { ...Object.fromEntries(named(initial.regs)), ...Object.fromEntries(named(final.regs)) };
    const interrupted = exception !== undefined || (this.model === "8086" && cs === 0 && ip === 0x400);
    const pushedFlags = interrupted ? [4, 5].map((depth) => linear(ss, (sp ?? this.cpu.sp) + depth)) : [];
    const expected = new Map([...initial.ram, ...final.ram]);
    for (const [address, value] of expected) {
      const flagsByte = pushedFlags.findIndex((at) => (at & memory.addressMask) === address);
      const actual = memory.peek8(address);
      if ((actual ^ value) & (flagsByte < 0 ? 0xff : flagsMask >> (8 * flagsByte))) {
        yield `[${hex(address, 5)}] is ${hex(actual, 2)}, not ${hex(value, 2)}`;
      }
    }
    for (const address of expected.keys()) memory.write8(address, BACKGROUND);
  }

  /** Memory that no case lists keeps its first value, so one look after many cases finds any stray store. */
  findStrayStore(): string | undefined {
    const { memory } = this.bus;
    const ram = memory.ram.subarray(0, REACHABLE_MEMORY);
    if (UNTOUCHED.equals(ram)) return undefined;
    const address = ram.findIndex((value) => value !== BACKGROUND);
    ram.fill(BACKGROUND);
    return `[${hex(address, 5)}] was written`;
  }
}

function named(regs: Snapshot["regs"]) {
  return Object.entries(regs)
    .filter(([name]) => !IGNORED_REGISTERS.includes(name))
    .map(([name, value]) => [(RENAMED[name] ?? name) as keyof Registers, value] as const);
}

/** Runs the cases in the subfolders of `folder` that are named for a model: all, or the first few of each file. */
export function runVectors(folder: string, engine: VectorEngine, mostPerFile = Infinity): Tally {
  const tally: Tally = { passed: 0, failures: [], fellBack: 0 };
  for (const model of MODELS.filter((name) => existsSync(join(folder, name)))) {
    const bench = new Bench(model, engine);
    const masksPath = join(folder, model, "masks.json");
    const masks = existsSync(masksPath) ? JSON.parse(readFileSync(masksPath, "utf8")) : {};
    for (const file of readdirSync(join(folder, model)).filter((name) => name.endsWith(SUFFIX))) {
      const opcode = file.slice(0, -SUFFIX.length);
      const lines = gunzipSync(readFileSync(join(folder, model, file)))
        .toString()
        .split("\n");
      const cases: Case[] = lines
        .filter((line) => line.trim())
        .slice(0, mostPerFile)
        .map((line) => JSON.parse(line));
      const check = (recorded: Case) => bench.check(recorded, masks[opcode]?.flagsMask ?? 0xffff);
      let outcomes = cases.map(check);
      if (bench.findStrayStore())
        outcomes = cases.map((recorded) => check(recorded).concat(bench.findStrayStore() ?? []));
      outcomes.forEach((differences, index) => {
        const { hash, name } = cases[index];
        if (differences.length === 0) tally.passed++;
        else tally.failures.push(`${model}/${opcode} ${hash} "${name}": ${differences.join("; ")}`);
      });
    }
    tally.fellBack += bench.fellBack;
  }
  return tally;
}
