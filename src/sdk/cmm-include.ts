// The include file for programs in C-- itself.
import { image as stub } from "../../firmware/stub/image.js";
import { hex } from "../base/numbers.js";
import { imageBytes } from "../services/firmware.js";
import { counted, u16, u32 } from "../base/binary.js";
import type { Routine } from "../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { banner, baseName, moduleStart } from "./outline.js";
import type { Dialect } from "../ts-bindings/types/guest.js";
import type { AnyType } from "../ts-bindings/types/type.js";

const STACK_PROCEDURES: Dialect = { farCode: false, farData: false, pascalOrder: true, pascalData: false };
const PUSH_CS = 0x0e;
const CALL_NEAR = 0xe8;
/** By their number: a register procedure's arguments go under its return address, by way of a register that it spoils. */
const REGISTERS_TO_STACK = [
  [],
  [0x5b, 0x50, 0x53], // POP BX; PUSH AX; PUSH BX
  [0x07, 0x50, 0x53, 0x06], // POP ES; PUSH AX; PUSH BX; PUSH ES
];
const BYTES_PER_LINE = 16;

function typeName(type: AnyType): string {
  return ["void", "byte", "word"][type.size(STACK_PROCEDURES)];
}

function inlineProcedure(heading: string, code: readonly number[], last: readonly string[] = []): string {
  const lines = Array.from({ length: Math.ceil(code.length / BYTES_PER_LINE) }, (_, line) => {
    const values = code.slice(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    return `$DB ${values.map((value) => `0x${hex(value, 2)}`).join(",")}`;
  });
  return [heading, "inline", "{", ...lines, ...last, "}"].join("\n");
}

/** A name in capitals makes a register procedure, and ours take at most AX and BX. C-- lets no name be defined twice. */
function procedureText([name, { parameters, result, summary }]: [string, Routine], gate: string): string {
  const inRegisters = name === name.toUpperCase();
  const formal = inRegisters ? [] : parameters.map((parameter) => `${typeName(parameter.type)} ${parameter.name}`);
  const pushName = [PUSH_CS, CALL_NEAR, ...u16(name.length + 1), ...counted(name)];
  const code = [...(inRegisters ? REGISTERS_TO_STACK[parameters.length] : []), ...pushName];
  const heading = `/* ${summary.replaceAll("×", "*")} */\n${typeName(result)} ${name} (${formal.join("; ")})`;
  return `?ifndef ${name}\n${inlineProcedure(heading, code, [`$JMP ${gate}`])}\n?endif`;
}

/** For a toolkit whose parameters and results are all bytes and words. */
export function cmmInclude(toolkit: AnyToolkit): string {
  const gate = `realmode_${baseName(toolkit)}`;
  const module = [...moduleStart(STACK_PROCEDURES), ...u32(0, 0), ...u16(0), ...counted(toolkit.name)];
  return [
    `/* ${banner(toolkit)} */`,
    inlineProcedure(`void ${gate} ()`, [...imageBytes(stub), ...module]),
    ...Object.entries(toolkit.routines).map((routine) => procedureText(routine, gate)),
    "",
  ].join("\n\n");
}
