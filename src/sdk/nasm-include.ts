import { image as stub } from "../../firmware/stub/image.js";
import { encodeCp437 } from "../base/cp437.js";
import { imageBytes } from "../services/firmware.js";
import { storedVariables, type AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { MEMORY_MODELS, type Dialect, type MemoryModel } from "../ts-bindings/types/guest.js";
import { cPrototype, withoutMacros } from "./c/headers.js";
import { asCdecl, banner, baseName, cNameOf, cRoutinesOf, initialBytes, moduleStart } from "./outline.js";

const BYTES_PER_LINE = 24;

const MACROS = `%ifndef REALMODE_MACROS
%define REALMODE_MACROS

; hostcall NAME, WORD, ...  calls a routine. A long or a far pointer is two words, the low one first.
%macro hostcall 1-*
%rep %0 - 1
%rotate -1
        push    word %1
%endrep
%rotate -1
        call    _%1
%if %0 > 1
        add     sp, 2 * (%0 - 1)
%endif
%endmacro

%macro realmode_name 1
%strlen %%length %1
        db      %%length, %1
%endmacro

%macro realmode_stub 2
        push    cs
        call    %%named
        realmode_name %2
%%named: jmp    %1
%endmacro

%macro realmode_address 1
%ifidn __OUTPUT_FORMAT__, obj
        dw      %1, seg %1
%else
        dw      %1, 0
%endif
%endmacro
%endif`;

function dataLines(bytes: readonly number[] | Uint8Array): string[] {
  if (bytes.every((byte) => byte === 0)) return [`        times   ${bytes.length} db 0`];
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) => {
    return `        db      ${bytes.slice(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE).join(",")}`;
  });
}

function constantLine([name, value]: [string, number | string]): string {
  // The dollar sign lets a name be one that NASM reserves.
  return typeof value === "number" ? `$${name} equ ${value}` : `%define ${name} ${encodeCp437(value).join(",")}`;
}

/** Assembled by itself as an as86 object, the include is a library for bcc, whose data has a segment of its own. */
function forBcc(...lines: string[]): string[] {
  return ["%ifidn __OUTPUT_FORMAT__, as86", ...lines.map((line) => `        ${line}`), "%endif"];
}

/** Needs no library. Its routines are near and cdecl whatever the toolkit; the model sets the width of data pointers. */
export function nasmInclude(toolkit: AnyToolkit, model: MemoryModel): string {
  const { farData } = MEMORY_MODELS[model];
  const dialect: Dialect = { farCode: false, farData, pascalOrder: false, pascalData: false };
  const label = `realmode_${baseName(toolkit)}`;
  const variables = storedVariables(toolkit).map((entry) => ({
    name: entry[0],
    label: entry[1].hidden ? `${label}_${entry[0]}` : `_${cNameOf(entry)}`,
    bytes: initialBytes(entry[1], dialect),
  }));
  const routines = cRoutinesOf(toolkit);
  const exported = [...variables.map((variable) => variable.label), ...routines.map((entry) => `_${cNameOf(entry)}`)];
  return [
    `; ${banner(toolkit)}`,
    `; Include it once, in the code segment: it jumps over itself. Data pointers are ${farData ? "far" : "near"}.`,
    "",
    MACROS,
    "",
    ...Object.entries(toolkit.constants ?? {}).map(constantLine),
    "",
    ...forBcc(...exported.map((name) => `global  ${name}`)),
    "",
    `        jmp     ${label}_end`,
    `${label}: ; checks that this is realmode, then enters the gate`,
    ...dataLines(imageBytes(stub)),
    "; The module record",
    ...dataLines(moduleStart(dialect)),
    "        dd      0, 0",
    `        dw      ${variables.length}`,
    ...variables.map((variable) => `        realmode_address ${variable.label}`),
    ...[toolkit, ...variables].map(({ name }) => `        realmode_name "${name}"`),
    "",
    ...forBcc("section .data"),
    ...variables.flatMap((variable) => [`${variable.label}:`, ...dataLines(variable.bytes)]),
    ...forBcc("section .text"),
    "",
    ...routines.flatMap((entry) => [
      `; ${withoutMacros(cPrototype(asCdecl(toolkit), entry, new Set()))}`,
      `_${cNameOf(entry)}: realmode_stub ${label}, "${entry[0]}"`,
    ]),
    `${label}_end:`,
    "",
  ].join("\n");
}
