// The fields of a function's trace line:
//   {al} {bx}   a register in hexadecimal      {#cx}      in decimal          {#cx:dx}  a pair as one signed number
//   {es:bx}     a pointer                      {@ds:dx}   the name there      {'dl}     a character
//   {text} the string of function 09h          {fcb} the FCB's name           {found} the name in the DTA
//   {tail} the command tail that EXEC is given
import { cp437Character } from "../../../base/cp437.js";
import { hex } from "../../../base/numbers.js";
import { linear, linearOf } from "../../../bus/address.js";
import type { Registers } from "../../../cpu/cpu.js";
import { Ascii } from "../console/ascii.js";
import type { Kernel } from "../kernel.js";
import { Found } from "../files/searches.js";
import type { DosFunction } from "./define.js";
import { FUNCTIONS } from "./table.js";

const ARROW = " -> ";
const LONGEST_TEXT = 60;

const NAMED_FIELDS: Readonly<Record<string, ((kernel: Kernel) => string) | undefined>> = {
  text: ({ memory, dsDx }) => quote(memory.readString(dsDx, LONGEST_TEXT, Ascii.Dollar)),
  fcb: ({ fcb }) => quote(fcb.description),
  found: ({ memory, variables }) => quote(memory.readString(variables.dtaAddress + Found.Name, Found.NameSize)),
  tail: ({ memory, cpu }) => {
    const tail = linearOf(memory.read32(linear(cpu.es, cpu.bx + 2)));
    return quote(memory.readString(tail + 1, memory.read8(tail), Ascii.Return));
  },
};

export function describeCall(kernel: Kernel, { trace }: DosFunction): string {
  const { ah, ax } = kernel.cpu;
  const number = "byAl" in (FUNCTIONS[ah] ?? {}) ? hex(ax, 4) : hex(ah, 2);
  return `INT 21h/${number}h ${fill(kernel, trace.split(ARROW)[0])}`;
}

export function describeResult(kernel: Kernel, { trace }: DosFunction): string {
  const results = trace.split(ARROW).at(1);
  return results ? ARROW + fill(kernel, results) : "";
}

function fill(kernel: Kernel, template: string): string {
  return template.replace(/\{([#@']?)([a-z:]+)\}/g, (_, style: string, field: string) => {
    const named = NAMED_FIELDS[field];
    if (named) return named(kernel);
    const values = field.split(":").map((register) => kernel.cpu[register as keyof Registers]);
    const [first, second] = values;
    if (style === "@") return quote(kernel.name(linear(first, second)));
    if (style === "'") return quote(cp437Character(first));
    if (style === "#") return String(values.length > 1 ? (first << 16) | second : first);
    return values.length > 1 ? `${hex(first, 4)}:${hex(second, 4)}` : `${hex(first, /[lh]$/.test(field) ? 2 : 4)}h`;
  });
}

function quote(text: string): string {
  return `"${text.replaceAll("\r", "\\r").replaceAll("\n", "\\n")}"`;
}
