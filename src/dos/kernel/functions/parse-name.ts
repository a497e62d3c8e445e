import { cp437Character, encodeCp437 } from "../../../base/cp437.js";
import { linear } from "../../../bus/address.js";
import { upperCaseName } from "../../../drives/names.js";
import { driveNumber } from "../../drive-letters.js";
import type { Kernel } from "../kernel.js";

const enum Option {
  SkipSeparator = 0x01,
  KeepDrive = 0x02,
  KeepName = 0x04,
  KeepExtension = 0x08,
}

const enum Result {
  Plain = 0,
  Wildcards = 1,
  BadDrive = 0xff,
}

const SEPARATORS = ":;,=+";
const TERMINATORS = `${SEPARATORS}."/\\[]<>|`;
const LONGEST_TEXT = 0x1000;

/** Function 29h: parses the name at DS:SI into the FCB at ES:DI. */
export function parseFcbName({ cpu, memory, drives }: Kernel): void {
  const options = cpu.al;
  const fcb = linear(cpu.es, cpu.di);
  let length = 0;
  let result = Result.Plain;
  const peek = (ahead = 0): string =>
    length < LONGEST_TEXT ? cp437Character(memory.read8(linear(cpu.ds, cpu.si + length + ahead))) : "\0";
  const ends = (character: string): boolean => character <= " " || TERMINATORS.includes(character);
  const skipBlanks = (): void => {
    while (peek() === " " || peek() === "\t") length++;
  };
  const field = (offset: number, size: number, keepIfEmpty: boolean): void => {
    let text = "";
    for (; !ends(peek()); length++) text += peek();
    if (text === "" && keepIfEmpty) return;
    const padded = upperCaseName(text).replace(/\*.*/s, "?".repeat(size)).slice(0, size).padEnd(size);
    if (padded.includes("?")) result ||= Result.Wildcards;
    memory.writeBytes(fcb + offset, encodeCp437(padded));
  };

  skipBlanks();
  if (options & Option.SkipSeparator && SEPARATORS.includes(peek())) length++;
  skipBlanks();
  if (!ends(peek()) && peek(1) === ":") {
    const drive = driveNumber(peek());
    if (!drives.find(drive)) result = Result.BadDrive;
    memory.write8(fcb, drive + 1);
    length += 2;
  } else if (!(options & Option.KeepDrive)) {
    memory.write8(fcb, 0);
  }
  field(1, 8, (options & Option.KeepName) !== 0);
  const hasDot = peek() === ".";
  if (hasDot) length++;
  field(9, 3, !hasDot && (options & Option.KeepExtension) !== 0);
  // The current block and the record size.
  memory.write32(fcb + 12, 0);
  cpu.si += length;
  cpu.al = result;
}
