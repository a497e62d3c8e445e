// The two tables in shared memory by which the baseline decodes.
import { Segment } from "../../instruction.js";
import { Area } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";
import type { Data } from "../wasm/encoder.js";
import { FIRST_REGISTER_MODRM, type Templates } from "./templates.js";

export const BYTE_VALUES = 0x100;
const MOV_TO_REGISTER = 0x8b;

/** The bytes of an addressing mode. Each is four times the number of a register. */
export const enum Mode {
  Base,
  Index,
  Segment,
  Size = 4,
}

/** The modes are listed by ModR/M: once as they are, and then as each of the four old prefixes makes them. */
export const MODES_SIZE = BYTE_VALUES * Mode.Size;

export function addressingModes(templates: Templates): Data {
  const overrides = [undefined, Segment.ES, Segment.CS, Segment.SS, Segment.DS];
  const bytes = new Uint8Array(overrides.length * MODES_SIZE);
  for (let modrm = 0; modrm < FIRST_REGISTER_MODRM; modrm++) {
    const { base, index, segment } = templates.decode([MOV_TO_REGISTER, modrm]);
    overrides.forEach((override = segment, table) =>
      bytes.set([4 * base, 4 * index, 4 * override], table * MODES_SIZE + modrm * Mode.Size),
    );
  }
  return { address: Area.AddressingModes, bytes };
}

/** The handlers' numbers have a row of 16-bit words for each second byte of an instruction, by its first. */
const ROW_SIZE = 2 * BYTE_VALUES;

export function handlerNumberOf(head: Code): Code {
  return w.load(2, Area.HandlerNumbers, w.shl(head, 1));
}

/** Most rows are alike, so a module holds only the first of each kind, and for every row which one it repeats. */
export function packHandlerNumbers(numberOf: (first: number, second: number) => number): Data[] {
  const firstWith = new Map<string, number>();
  const rows: Data[] = [];
  const models = Uint8Array.from({ length: BYTE_VALUES }, (_, second) => {
    const row = Uint16Array.from({ length: BYTE_VALUES }, (__, first) => numberOf(first, second));
    const model = firstWith.get(row.join());
    if (model !== undefined) return model;
    firstWith.set(row.join(), second);
    rows.push({ address: Area.HandlerNumbers + second * ROW_SIZE, bytes: new Uint8Array(row.buffer) });
    return second;
  });
  return [...rows, { address: Area.RowModels, bytes: models }];
}

/** To be called once the module has put its data into memory. */
export function unpackHandlerNumbers(buffer: ArrayBufferLike): void {
  const table = new Uint8Array(buffer, Area.HandlerNumbers, BYTE_VALUES * ROW_SIZE);
  new Uint8Array(buffer, Area.RowModels, BYTE_VALUES).forEach((model, row) =>
    table.copyWithin(row * ROW_SIZE, model * ROW_SIZE, (model + 1) * ROW_SIZE),
  );
}
