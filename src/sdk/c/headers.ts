import { encodeCp437 } from "../../base/cp437.js";
import { hex } from "../../base/numbers.js";
import { TEXT_COLOURS } from "../../ts-bindings/engines/colours.js";
import type { Routine, SdkOptions } from "../../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import type { Variable } from "../../ts-bindings/host/variables.js";
import type { MemoryModel } from "../../ts-bindings/types/guest.js";
import type { Spelling } from "../../ts-bindings/types/type.js";
import { asCdecl, banner, baseName, cNameOf, cRoutinesOf, definitionsOf, headersOf, modelSymbol } from "../outline.js";

const C_WORDS = new Set(
  `asm auto break case cdecl char class const continue default delete do double else enum extern far float for fortran
  goto huge if int interrupt long near new operator pascal private protected public register return short signed sizeof
  static struct switch template this typedef union unsigned virtual void volatile while`.split(/\s+/),
);
const LARGEST_INT = 0x7fff;
const LARGEST_UNSIGNED = 0xffff;

/**
 * Borland's -A and Microsoft's /Za take these keywords away, and bcc lacks them. Far Pascal calls also need a segment
 * for the linker to fill in, which a tiny program cannot have.
 */
const KEYWORD_MACROS = `#ifndef REALMODE_FAR
#if (defined(__TURBOC__) && !__STDC__) || ((defined(M_I86) || defined(_M_I86)) && !defined(NO_EXT_KEYS))
#define REALMODE_FAR far
#define REALMODE_CDECL cdecl
#if !defined(__TINY__) && !defined(M_I86TM)
#define REALMODE_PASCAL far pascal
#endif
#else
#define REALMODE_FAR
#define REALMODE_CDECL
#if defined(__TINY__) || defined(__SMALL__) || defined(__MEDIUM__) || defined(M_I86SM) || defined(M_I86MM)
#define REALMODE_NO_FAR_POINTERS
#endif
#endif
#endif`;

/** What Microsoft's compilers and Borland's define in each model. */
const MODEL_MACROS: Readonly<Record<MemoryModel, readonly string[]>> = {
  small: ["M_I86SM", "M_I86TM", "__SMALL__", "__TINY__"],
  medium: ["M_I86MM", "__MEDIUM__"],
  compact: ["M_I86CM", "__COMPACT__"],
  large: ["M_I86LM", "M_I86HM", "__LARGE__", "__HUGE__"],
};

/** Without it, Borland's conio.h and graphics.h would make an enumeration of names that are now macros. */
const COLOURS_DEFINED = "#if defined(__TURBOC__) && !defined(__COLORS)\n#define __COLORS\n#endif";

/** The reference points at itself too, or Borland's compilers would warn that it is never used. */
function modelCheck(toolkit: AnyToolkit): string {
  const name = `realmode_${baseName(toolkit)}`;
  const type = `struct ${name} { void (REALMODE_CDECL *library)(void); struct ${name} *self; }`;
  const branches = Object.entries(MODEL_MACROS).flatMap(([model, macros]) => {
    const symbol = modelSymbol(toolkit, model as MemoryModel);
    const condition = macros.map((macro) => `defined(${macro})`).join(" || ");
    const reference = `static ${type}\n  ${name}_check = { ${symbol}, &${name}_check };`;
    return symbol ? [`#if ${condition}\nvoid REALMODE_CDECL ${symbol}(void);\n${reference}\n#endif`] : [];
  });
  const reason = '/* If one of these fails to link, write the SDK again with that "--model". */';
  return branches.length > 0 ? [reason, ...branches].join("\n") : "";
}

function literal(value: number | string): string {
  if (typeof value === "string") {
    const spell = (byte: number): string =>
      /[ !#-[\]-~]/.test(String.fromCharCode(byte))
        ? String.fromCharCode(byte)
        : `\\${byte.toString(8).padStart(3, "0")}`;
    return `"${Array.from(encodeCp437(value), spell).join("")}"`;
  }
  if (value < 0) return `(${value})`;
  return value <= LARGEST_INT ? String(value) : `0x${hex(value, 4)}${value > LARGEST_UNSIGNED ? "L" : ""}`;
}

/** A program's own macro of that name stays. */
function defineUnlessTaken(name: string, text: string): string {
  return `#ifndef ${name}\n#define ${name} ${text}\n#endif`;
}

/** In a far Pascal toolkit, a pointer is far in every model, and a callback is far Pascal too. */
function asFarPascal(declaration: string): string {
  return declaration
    .replace(/(REALMODE_FAR )?\*/g, "REALMODE_FAR *")
    .replaceAll("REALMODE_CDECL REALMODE_FAR", "REALMODE_PASCAL");
}

/** Such as "int qputs(int row, char *string)". A parameter named in `taken` gets a trailing underscore. */
export function cPrototype(toolkit: AnyToolkit, entry: [string, Routine], taken: ReadonlySet<string>): string {
  const [, { parameters, result }] = entry;
  const list = parameters.map(({ name, type }) => type.c(C_WORDS.has(name) || taken.has(name) ? `${name}_` : name));
  const call = `${cNameOf(entry)}(${list.join(", ") || "void"})`;
  return toolkit.farPascal ? asFarPascal(result.c(`REALMODE_PASCAL ${call}`)) : result.c(`REALMODE_CDECL ${call}`);
}

/** A declaration as a reader would write it. */
export function withoutMacros(declaration: string): string {
  return declaration
    .replaceAll("REALMODE_FAR", "far")
    .replaceAll("REALMODE_PASCAL", "far pascal")
    .replaceAll("REALMODE_CDECL ", "");
}

function routineLines(toolkit: AnyToolkit, entry: [string, Routine], taken: ReadonlySet<string>): string[] {
  const [, { macro, parameters }] = entry;
  const prototype = `${cPrototype(toolkit, entry, taken)};`;
  if (macro === undefined) return [prototype];
  return [prototype, `#define ${cNameOf(entry)}(${parameters.map(({ name }) => name).join(", ")}) ${macro}`];
}

function holdsFarPointer(type: Spelling): boolean {
  return [type.c(""), ...type.definitions.map(({ c }) => c)].some((text) => text.includes("REALMODE_FAR"));
}

/** Without the keyword the host would be handed half a pointer, so such names are made to fail at the linker. */
function farPointerCheck(routines: readonly [string, Routine][], variables: readonly [string, Variable][]): string {
  const needy = [
    ...routines.filter(([, { parameters, result }]) =>
      [...parameters.map(({ type }) => type), result].some(holdsFarPointer),
    ),
    ...variables.filter(([, { type, absolute }]) => absolute === undefined && holdsFarPointer(type)),
  ].filter(([, declared]) => !("macro" in declared));
  const lines = needy.map((entry) => `#define ${cNameOf(entry)} needs_far_${cNameOf(entry)}`);
  return lines.length > 0 ? ["#ifdef REALMODE_NO_FAR_POINTERS", ...lines, "#endif"].join("\n") : "";
}

function variableLine(entry: [string, Variable]): string {
  const [, { type, absolute }] = entry;
  const external = `extern ${type.c(`REALMODE_CDECL ${cNameOf(entry)}`)};`;
  // Another toolkit's header may have declared it, and with another type.
  const guard = `REALMODE_HAS_${cNameOf(entry)}`;
  if (absolute === undefined)
    return entry[1].replaceable ? `#ifndef ${guard}\n#define ${guard}\n${external}\n#endif` : external;
  return `#define ${cNameOf(entry)} (*(${type.c("REALMODE_FAR *")})0x${hex(absolute, 8)}L)`;
}

function constantLines(toolkit: AnyToolkit, file: string): string {
  const { cLeavesOut: leftOut = [], cConstantHeaders = {} } = toolkit.sdk ?? {};
  const [first] = headersOf(toolkit);
  const definitions = definitionsOf(toolkit).filter(({ name, c }) => c !== "" && !leftOut.includes(name));
  const undefinable = new Set([...leftOut, ...definitions.flatMap(({ members }) => members ?? [])]);
  const constants = Object.entries(toolkit.constants ?? {}).filter(
    ([name]) => !undefinable.has(name) && (cConstantHeaders[name] ?? first) === file,
  );
  const hasColours = Object.keys(TEXT_COLOURS).every((colour) => constants.some(([name]) => name === colour));
  const lines = constants.map(([name, value]) => defineUnlessTaken(name, literal(value)));
  return [...lines, ...(hasColours ? [COLOURS_DEFINED] : [])].join("\n");
}

function typeLines(toolkit: AnyToolkit, file: string): string {
  const { cLeavesOut = [], cTypeHeaders = {} } = toolkit.sdk ?? {};
  const [first] = headersOf(toolkit);
  const types = definitionsOf(toolkit)
    .filter(({ name, c }) => c !== "" && !cLeavesOut.includes(name) && (cTypeHeaders[name] ?? first) === file)
    .map(({ c }) => c)
    .join("\n");
  // Turbo C packs structures by itself.
  const pack = (size: string): string => `#ifndef __TURBOC__\n#pragma pack(${size})\n#endif`;
  return types.includes("struct") ? `${pack("1")}\n${types}\n${pack("")}` : types;
}

function header(toolkit: AnyToolkit, file: string): string {
  const [first] = headersOf(toolkit);
  const belongs = ([, { header }]: [string, SdkOptions]): boolean => (header ?? first) === file;
  const taken = new Set([...Object.keys(toolkit.constants ?? {}), ...definitionsOf(toolkit).map(({ name }) => name)]);
  const routines = cRoutinesOf(toolkit).filter(belongs);
  const variables = Object.entries(toolkit.variables ?? {}).filter(
    (entry) => belongs(entry) && (!entry[1].hidden || entry[1].cName),
  );
  const declarations = (spelt: AnyToolkit): string =>
    [file === first && modelCheck(spelt), ...routines.flatMap((entry) => routineLines(spelt, entry, taken))]
      .filter(Boolean)
      .join("\n");
  const aliases = Object.entries(toolkit.aliases ?? {}).flatMap(([alias, name]) =>
    routines.filter((entry) => entry[0] === name).map((entry) => defineUnlessTaken(alias, cNameOf(entry))),
  );
  const guard = `REALMODE_${file.replace(/\W/g, "_").toUpperCase()}`;
  const parts = [
    `/* ${banner(toolkit).replaceAll("*/", "* /")} */\n#ifndef ${guard}\n#define ${guard}`,
    file === first ? KEYWORD_MACROS : `#include "${first}"`,
    toolkit.sdk?.cPrologue?.[file],
    constantLines(toolkit, file),
    typeLines(toolkit, file),
    '#ifdef __cplusplus\nextern "C" {\n#endif',
    farPointerCheck(routines, variables),
    variables.map(variableLine).join("\n"),
    toolkit.farPascal
      ? `#ifdef REALMODE_PASCAL\n${declarations(toolkit)}\n#else\n${declarations(asCdecl(toolkit))}\n#endif`
      : declarations(toolkit),
    aliases.join("\n"),
    "#ifdef __cplusplus\n}\n#endif",
    toolkit.sdk?.cEpilogue?.[file],
    "#endif\n",
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function cHeaders(toolkit: AnyToolkit): Record<string, string> {
  return Object.fromEntries(headersOf(toolkit).map((file) => [file, header(toolkit, file)]));
}
