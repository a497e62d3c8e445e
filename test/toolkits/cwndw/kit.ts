import type { ExecutionContext } from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/cwndw/toolkit.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { toolkitTests } from "../../support/toolkits.js";

export const tests = toolkitTests(toolkit);

/** After `clr_scrn`. */
export async function open(t: ExecutionContext, options: GuestOptions = {}) {
  const { kit, machine } = await tests.open(t, options);
  await kit.clr_scrn("Title");
  const answered = async <Result>(call: Promise<Result>, keys: string) =>
    (await Promise.all([call, machine.play(keys)]))[0];
  return { kit, machine, answered };
}

export const field = (value = "") => ({ value });
export const row = ({ screen }: Machine, number: number) => screen.lines()[number - 1].trimEnd();
export const colourAt = (machine: Machine, x: number, y: number) => pcOf(machine).videoBios.readCell(y - 1, x - 1) >> 8;

/** A dBase III file. A field is its name, type, length and decimals. */
export function dbf(fields: [string, string, number, number?][], records: string[]): Buffer {
  const length = fields.reduce((sum, [, , size]) => sum + size, 1);
  const header = Buffer.alloc(33 + 32 * fields.length);
  header.set([3, 89, 1, 2]);
  header.writeUInt32LE(records.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(length, 10);
  fields.forEach(([name, type, size, decimals = 0], index) => {
    header.write(name, 32 + 32 * index);
    header.write(type, 43 + 32 * index);
    header.set([size, decimals], 48 + 32 * index);
  });
  header[header.length - 1] = 0x0d;
  return Buffer.concat([
    header,
    Buffer.from(`${records.map((record) => record.padEnd(length)).join("")}\x1a`, "latin1"),
  ]);
}

export const PEOPLE = dbf(
  [
    ["NAME", "C", 6],
    ["PAY", "N", 7, 2],
    ["BORN", "D", 8],
    ["MEMBER", "L", 1],
  ],
  [" cy      12.5019891225T", "*bob     -1.00        F", " ann      3.0020050712", " dee      0.0019900101"],
);
