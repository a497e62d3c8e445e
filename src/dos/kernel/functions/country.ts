import { image } from "../../../../firmware/dos/image.js";
import { linear, SEGMENT_SIZE } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { labelPointer } from "../../../services/firmware.js";
import { CODE_PAGE, COUNTRY, countryInformation, upperCase } from "../country.js";
import { DosError, Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";
import { Data, dataPointer } from "../layout.js";
import { littleEndian, parts } from "../variables.js";
import { plain, subfunctions, withCarry, type DosFunction, type FunctionTable } from "./define.js";

/** As a country or a code page: the one in use. In DX of function 38h: set the country. */
const CURRENT = 0xffff;
const COUNTRY_IN_BX = 0xff;
const RESERVED_BYTES = 10;
const SMALLEST_BUFFER = 5;

function information(memory: Memory): number[] {
  return countryInformation(labelPointer(memory, image, "upperCase"));
}

/** There is no COUNTRY.SYS to load other settings from. */
function requireKnown(value: number, known: number): void {
  if (value !== known && value !== CURRENT) throw new DosError(Fault.FileNotFound);
}

function country({ cpu, memory, dsDx }: Kernel): void {
  requireKnown(cpu.al === COUNTRY_IN_BX ? cpu.bx : cpu.al || COUNTRY, COUNTRY);
  if (cpu.dx !== CURRENT) memory.writeBytes(dsDx, information(memory));
  cpu.ax = cpu.bx = COUNTRY;
}

function extendedInformation(name: string, contents: (memory: Memory) => number[]): DosFunction {
  return withCarry(`get ${name}`, ({ cpu, memory }) => {
    if (cpu.cx < SMALLEST_BUFFER) throw new DosError(Fault.InvalidFunction);
    requireKnown(cpu.dx, COUNTRY);
    requireKnown(cpu.bx, CODE_PAGE);
    const bytes = [cpu.al, ...contents(memory)].slice(0, cpu.cx);
    memory.writeBytes(linear(cpu.es, cpu.di), bytes);
    cpu.cx = bytes.length;
    cpu.ax = CODE_PAGE;
  });
}

function generalInformation(memory: Memory): number[] {
  const numbers = [COUNTRY, CODE_PAGE].flatMap((word) => littleEndian(word, 2));
  const body = [...numbers, ...information(memory), ...Array<number>(RESERVED_BYTES).fill(0)];
  return [...littleEndian(body.length, 2), ...body];
}

function table(name: string, offset: Data): DosFunction {
  return extendedInformation(name, () => littleEndian(dataPointer(offset), 4));
}

function capitalise({ memory, dsDx }: Kernel, length: number): void {
  memory.writeBytes(dsDx, memory.readBytes(dsDx, length).map(upperCase));
}

const CAPITALISE_CHARACTER = withCarry("capitalise {'dl}", ({ cpu }) => void (cpu.dl = upperCase(cpu.dl)));
const CAPITALISE_BYTES = withCarry("capitalise count={#cx}", (k) => capitalise(k, k.cpu.cx));
const CAPITALISE_STRING = withCarry("capitalise {@ds:dx}", (k) =>
  capitalise(k, k.memory.readString(k.dsDx, SEGMENT_SIZE).length),
);

function yesOrNo({ cpu }: Kernel): void {
  const answer = "NY".indexOf(String.fromCharCode(upperCase(cpu.dl)));
  cpu.ax = answer < 0 ? 2 : answer;
}

export const COUNTRY_FUNCTIONS: FunctionTable = {
  0x38: withCarry("country {#al} -> {#bx}", country),
  0x63: subfunctions({
    0: plain("get lead byte table -> {ds:si}", ({ cpu }) => {
      [cpu.ds, cpu.si] = parts(dataPointer(Data.LeadByteTable + 2));
      cpu.al = 0;
    }),
  }),
  0x65: subfunctions({
    0x01: extendedInformation("country information", generalInformation),
    0x02: table("upper case table", Data.UpperCaseTable),
    0x04: table("file name upper case table", Data.UpperCaseTable),
    0x05: table("file name character table", Data.FileCharacterTable),
    0x06: table("collating table", Data.CollatingTable),
    0x07: table("lead byte table", Data.LeadByteTable),
    0x20: CAPITALISE_CHARACTER,
    0x21: CAPITALISE_BYTES,
    0x22: CAPITALISE_STRING,
    0x23: withCarry("yes or no {'dl} -> {#ax}", yesOrNo),
    0xa0: CAPITALISE_CHARACTER,
    0xa1: CAPITALISE_BYTES,
    0xa2: CAPITALISE_STRING,
  }),
  0x66: subfunctions({
    1: withCarry("get code page -> {#bx}", ({ cpu }) => void (cpu.bx = cpu.dx = CODE_PAGE)),
    2: withCarry("set code page {#bx}", ({ cpu }) => requireKnown(cpu.bx, CODE_PAGE)),
  }),
};
