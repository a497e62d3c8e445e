// Runs short instruction sequences on a bare CPU, ours and v86's.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createBus } from "../../src/bus/bus.js";
import type { Engine } from "../../src/cpu/cpu.js";
import { Processor } from "../../src/cpu/processor.js";
import { EAGER } from "../cpu/random-programs.js";
import { inFolder } from "../support/dos-job.js";
import { V86Pc } from "../support/outside/v86.js";

/** Each sequence has a record of its own, which DS, ES, SS, FS and GS point at. The stack lies below `Flags`. */
export const enum Field {
  DataSize = 256,
  Registers = 476,
  /** The registers lie as PUSHAD leaves them, below the flags. */
  Flags = 508,
  Size = 512,
}

export interface Sequence {
  lines: string[];
  record: Buffer;
}

const CODE_SEGMENT = 0x1000;
const COMPILED_PASSES = 8;
const RECORDS = 0x20000;
const JUMP_TO_CODE = [0xea, 0, 0, CODE_SEGMENT & 0xff, CODE_SEGMENT >> 8];

function assemble(sequences: Sequence[]): Buffer {
  const source = sequences.flatMap(({ lines }, index) => [
    `sequence${index}: mov ax, ${(RECORDS + index * Field.Size) >> 4}`,
    ...["ds", "es", "ss", "fs", "gs"].map((segment) => `mov ${segment}, ax`),
    `mov esp, ${Field.Registers}`,
    ...["popad", "popf", ...lines, "pushf", "pushad", `jmp sequence${index + 1}`],
  ]);
  return inFolder(
    { "code.asm": [...source, `sequence${sequences.length}: cli`, "hlt", "times 10000h - ($ - $$) db 0"].join("\n") },
    (cwd) => {
      execFileSync("nasm", ["-w-all", "-O1", "code.asm"], { cwd });
      return readFileSync(join(cwd, "code"));
    },
  );
}

async function onV86(code: Buffer, records: Buffer): Promise<Uint8Array> {
  const rom = new Uint8Array(0x10000);
  rom.set(JUMP_TO_CODE, 0xfff0);
  const pc = await V86Pc.start({ rom, instructionsPerSecond: 1e6 });
  pc.writeMemory(CODE_SEGMENT << 4, code);
  pc.writeMemory(RECORDS, records);
  await pc.runUntil(() => pc.halted, 20);
  return pc.readMemory(RECORDS, records.length);
}

/** Repeats the run, so that the compiler finds the code hot and the last pass is in compiled code. */
function onRealmode(code: Buffer, records: Buffer, engine: Engine): Uint8Array {
  const bus = createBus();
  const cpu = new Processor(bus, { model: "386", fpu: true, engine }, EAGER);
  bus.memory.writeBytes(CODE_SEGMENT << 4, code);
  for (let pass = 0; pass < (engine === "auto" ? COMPILED_PASSES : 1); pass++) {
    bus.memory.writeBytes(RECORDS, records);
    Object.assign(cpu, { cs: CODE_SEGMENT, ip: 0, halted: false });
    while (!cpu.halted && bus.clock.seconds < 1) {
      bus.clock.beginSlice(bus.clock.now + 10_000);
      cpu.run();
    }
  }
  if (cpu.compiler && cpu.compiler.totals.steps < records.length / Field.Size)
    throw new Error("too little was compiled");
  return bus.memory.readBytes(RECORDS, records.length);
}

/** The record that each sequence leaves on either machine. */
export async function runOnBoth(sequences: Sequence[], engine: Engine): Promise<{ ours: Buffer; theirs: Buffer }[]> {
  const code = assemble(sequences);
  const records = Buffer.concat(sequences.map(({ record }) => record));
  const [ours, theirs] = [onRealmode(code, records, engine), await onV86(code, records)];
  const recordOf = (all: Uint8Array, index: number) =>
    Buffer.from(all.subarray(index * Field.Size).slice(0, Field.Size));
  return sequences.map((_, index) => ({ ours: recordOf(ours, index), theirs: recordOf(theirs, index) }));
}
