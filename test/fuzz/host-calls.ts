// Targets that call a toolkit's routines from a guest, with arguments of the right width and any value.
import { stackSizeOf } from "../../src/ts-bindings/host/calls/call-plan.js";
import { flagsOf, INTERFACE_VERSION } from "../../src/ts-bindings/host/module-record.js";
import type { Routine } from "../../src/ts-bindings/host/routine.js";
import { CATALOGUE } from "../../src/ts-bindings/toolkits/catalogue.js";
import { COMPANIONS } from "../../src/ts-bindings/toolkits/companions.js";
import type { Dialect } from "../../src/ts-bindings/types/guest.js";
import type { AnyType } from "../../src/ts-bindings/types/type.js";
import type { Dice } from "./dice.js";
import { mediaSamples } from "./files.js";
import { Program, wordBytes } from "./program.js";
import type { Sandbox } from "./sandbox.js";

const CALL_GATE = [0x9a, 0x40, 0x00, 0x00, 0xf0];
const RETURN_JUMP = [0xea, 0x30, 0x00, 0x00, 0xf0];
const KEPT_RESULTS = 4;
export const SETS_UP = /init|vga256|start|install|open|new|create|make|alloc|define|reset|^wframe|^wpush/i;
const READS_FILES = /load|play|open|read|pcx|fli|voc|cmf|font|show/i;

type Entry = [string, Routine];

/** Calls routines through the gate, and keeps their results to pass as handles, live and stale. */
export class Caller {
  private readonly module: number;
  private readonly results: number;
  private readonly callback: number;
  private readonly dialect: Dialect;

  constructor(
    private readonly dice: Dice,
    private readonly program: Program,
    toolkit: string,
    pascal: boolean,
  ) {
    this.dialect = { farCode: true, farData: pascal || !dice.oneIn(4), pascalOrder: pascal, pascalData: pascal };
    const header = [...RETURN_JUMP, INTERFACE_VERSION, ...wordBytes(flagsOf(this.dialect)), ...Array(12).fill(0)];
    this.module = program.embed([...header, toolkit.length, ...Buffer.from(toolkit)]);
    this.results = program.embed(Array(4 * KEPT_RESULTS).fill(0));
    this.callback = program.embed([0xcb]);
  }

  call([name, { parameters, result }]: Entry): void {
    const { program, dialect } = this;
    const counted = program.embed([name.length, ...Buffer.from(name)]);
    program.emit(0xbc, ...wordBytes(0xff00));
    for (const { type } of dialect.pascalOrder ? parameters : parameters.toReversed()) this.pushArgument(type);
    if (dialect.pascalData && result.form === "text") this.pushPointer(0x4000, 4);
    for (const offset of [counted, this.module]) this.pushCodePointer(offset);
    program.emit(...CALL_GATE);
    if (result.form === "nothing" || (result.form !== "pointer" && !SETS_UP.test(name))) return;
    const slot = this.resultSlot();
    program.emit(0x2e, 0xa3, ...wordBytes(slot), 0x2e, 0x89, 0x16, ...wordBytes(slot + 2));
  }

  private pushArgument(type: AnyType): void {
    const { dice, program } = this;
    const size = stackSizeOf(type, this.dialect);
    const wantsText = type.form === "text" || type.form === "format";
    if (!wantsText && size <= 4 && dice.oneIn(type.form === "number" ? 8 : 2)) {
      const slot = this.resultSlot();
      for (let half = size - 2; half >= 0; half -= 2) program.emit(0x2e, 0xff, 0x36, ...wordBytes(slot + half));
    } else if (type.c("").includes("(*)")) {
      this.pushCodePointer(this.callback);
    } else if (type.form === "number" || size > 4 || dice.oneIn(25)) {
      for (let left = size; left > 0; left -= 2) program.push(left > 2 && !dice.oneIn(5) ? 0 : dice.number());
    } else {
      this.pushPointer(wantsText ? dice.pick(program.texts) : program.offset(), size);
    }
  }

  private pushPointer(offset: number, size: number): void {
    if (size === 4) this.program.emit(0x1e);
    this.program.push(offset);
  }

  private pushCodePointer(offset: number): void {
    this.program.emit(0x0e);
    this.program.push(offset);
  }

  private resultSlot(): number {
    return this.results + 4 * this.dice.below(KEPT_RESULTS);
  }
}

async function callToolkit(dice: Dice, sandbox: Sandbox, name: string, files?: string[]): Promise<void> {
  const { toolkit } = await { ...CATALOGUE, ...COMPANIONS }[name]();
  const all = Object.entries(toolkit.routines);
  const matching = (pattern: RegExp) => [dice.pick(all), ...all.filter(([own]) => pattern.test(own))];
  const pascal = dice.oneIn(4);
  const program = new Program(dice, files, pascal);
  const caller = new Caller(dice, program, name, pascal);
  // Routines that belong together are declared together.
  const first = dice.below(all.length);
  const pools = [all, all.slice(first, first + 15), matching(files ? READS_FILES : SETS_UP)];
  const opening = all.filter(([own]) => /init|vga256/i.test(own) && !/deinit/i.test(own) && !dice.oneIn(4));
  for (const entry of [...opening, ...dice.times(4, () => dice.pick(matching(SETS_UP)))]) caller.call(entry);
  for (let call = 0; call < 80; call++) caller.call(dice.pick(files && dice.oneIn(2) ? pools[2] : dice.pick(pools)));
  await sandbox.run(dice, { target: sandbox.write("FUZZ.COM", program.bytes()) }, 600);
}

export function randomHostCalls(dice: Dice, sandbox: Sandbox): Promise<void> {
  return callToolkit(
    dice,
    sandbox,
    process.env.FUZZ_TOOLKIT ?? dice.pick(Object.keys({ ...CATALOGUE, ...COMPANIONS })),
  );
}

/** Hands mangled pictures, fonts, sounds and tables to the toolkits that load them. */
export function mangledToolkitFiles(dice: Dice, sandbox: Sandbox): Promise<void> {
  const names = dice.times(3, (index) => {
    const { extension, bytes } = dice.pick(mediaSamples());
    sandbox.write(`F${index}.${extension}`, dice.mangle(bytes));
    return `F${index}.${extension}`;
  });
  const loaders = ["wgt", "wgt", "wgt", "tugu", "magic", "cwndw"].filter((name) => name in CATALOGUE);
  return callToolkit(dice, sandbox, dice.pick(loaders), names);
}
