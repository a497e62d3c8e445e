import { image as gate } from "../../firmware/gate/image.js";
import { encodeCp437 } from "../base/cp437.js";
import { hex } from "../base/numbers.js";
import { offsetOf, segmentOf } from "../bus/address.js";
import { START_ROUTINE } from "../ts-bindings/host/module-record.js";
import { declarations, type Routine } from "../ts-bindings/host/routine.js";
import { storedVariables, type AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { RESULT_TEXT, type Variable } from "../ts-bindings/host/variables.js";
import { passesAddressInPascal } from "../ts-bindings/types/callback.js";
import { PASCAL_DIALECT } from "../ts-bindings/types/guest.js";
import { banner, definitionsOf, moduleStart, unitOf } from "./outline.js";
import { PascalNames } from "./pascal-names.js";

/** Turbo Pascal reads no more of a line. */
const LONGEST_LINE = 120;
const LARGEST_INTEGER = 0x7fff;
const GATE_SEGMENT = `$${hex(gate.segment, 4)}`;

const DIRECTIVES = `{$F+,R-,V-}
{$IFDEF FPC}{$MODE TP}{$CALLING PASCAL}{$ENDIF}`;

const MODEL_CHECK = `{$IFDEF FPC}{$IFNDEF FPC_MM_LARGE}{$IFNDEF FPC_MM_HUGE}
  {$ERROR This unit needs far code and far data: compile with -WmLarge}
{$ENDIF}{$ENDIF}{$ENDIF}`;

const PRESENCE_CHECK = `procedure RealmodeCheck;
const
  Signature: string[19] = 'realmode host calls';
var
  Index: Integer;
begin
  for Index := 1 to System.Length(Signature) do
    if Mem[${GATE_SEGMENT}:Index - 1] <> System.Ord(Signature[Index]) then
    begin
      System.WriteLn('This program needs the realmode emulator.');
      System.Halt(1)
    end
end;`;

const HEAP_ROUTINES = `function RealmodeAllocate(Size: Word): Pointer;
var
  Block: Pointer;
  {$IFDEF FPC} Lenient: Boolean; {$ENDIF}
begin
  Block := nil;
  {$IFDEF FPC}
  Lenient := ReturnNilIfGrowHeapFails;
  ReturnNilIfGrowHeapFails := True;
  System.GetMem(Block, Size);
  ReturnNilIfGrowHeapFails := Lenient;
  {$ELSE}
  if System.MaxAvail >= Size then System.GetMem(Block, Size);
  {$ENDIF}
  RealmodeAllocate := Block
end;

procedure RealmodeRelease(Block: Pointer; Size: Word);
begin
  System.FreeMem(Block, Size)
end;`;

function literal(value: number | string): string {
  if (typeof value === "number") return value > LARGEST_INTEGER ? `$${hex(value, 4)}` : String(value);
  const spell = (byte: number): string =>
    /[ -&(-~]/.test(String.fromCharCode(byte)) ? `'${String.fromCharCode(byte)}'` : `#${byte}`;
  return Array.from(encodeCp437(value), spell).join("").replaceAll("''", "") || "''";
}

function section(keyword: string, lines: readonly string[]): string {
  return lines.length > 0 ? `${keyword}\n${lines.map((line) => `  ${line}`).join("\n")}` : "";
}

function wrap(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  const cut = Math.max(line.lastIndexOf("; ", LONGEST_LINE - 1), line.lastIndexOf(", ", LONGEST_LINE - 1)) + 1;
  return cut === 0 ? line : `${line.slice(0, cut)}\n${wrap(`    ${line.slice(cut + 1)}`)}`;
}

function variableLine(names: PascalNames, [name, { type, absolute }]: [string, Variable]): string {
  const place =
    absolute === undefined ? "" : ` absolute $${hex(segmentOf(absolute), 4)}:$${hex(offsetOf(absolute), 4)}`;
  return `${names.of(name)}: ${names.spell(type.pascal)}${place};`;
}

/** Compilers differ in how they pass strings and records, so the gate gets only numbers and addresses. */
function implementation(names: PascalNames, name: string, boundName: string, routine: Routine): string {
  const heading = `${names.heading(name, routine)};`;
  if (routine.pascalBody !== undefined) return `${heading}\nbegin\n${routine.pascalBody}\nend;`;
  const { parameters, result } = routine;
  const givesText = result.form === "text";
  const isFunction = result.form !== "nothing" && !givesText;
  const formal = parameters.map(({ type }, index) =>
    passesAddressInPascal(type) ? `var P${index}` : `P${index}: ${names.spell(type.pascal)}`,
  );
  const extra = [...(givesText ? ["RealmodeText"] : []), "RealmodeName", "RealmodeModule"];
  const list = [...formal, `var ${extra.join(", ")}`].join("; ");
  const gateType = isFunction ? `function(${list}): ${names.spell(result.pascal)}` : `procedure(${list})`;
  const actual = [...parameters.map((parameter) => names.parameter(parameter.name, name)), ...extra];
  const call = `RealmodeCall(${actual.join(", ")})`;
  return [
    heading,
    section("const", [`RealmodeName: string[${boundName.length}] = '${boundName}';`]),
    section("var", [
      `RealmodeCall: ${gateType} absolute RealmodeGate;`,
      ...(givesText ? ["RealmodeText: string;"] : []),
    ]),
    section("begin", givesText ? [`${call};`, `${name} := RealmodeText`] : [isFunction ? `${name} := ${call}` : call]),
    "end;",
  ].join("\n");
}

function moduleRecord(toolkit: AnyToolkit, variables: readonly string[]): string {
  const start = moduleStart(PASCAL_DIALECT);
  const names = [toolkit.name, ...variables];
  const fields = [
    [`Start: array[1..${start.length}] of Byte`, `Start: (${start.join(", ")})`],
    ["Allocate, Release: Pointer", "Allocate: nil; Release: nil"],
    ["Count: Word", `Count: ${variables.length}`],
    ...variables.map((_, index) => [`Address${index}: Pointer`, `Address${index}: nil`]),
    ...names.map((name, index) => [`Name${index}: string[${name.length}]`, `Name${index}: '${name}'`]),
  ];
  const column = (index: number): string => fields.map((field) => `    ${field[index]}`).join(";\n");
  return `const\n  RealmodeModule: packed record\n${column(0)}\n  end = (\n${column(1)}\n  );`;
}

export function pascalUnit(toolkit: AnyToolkit): string {
  const { sdk, usesProgramHeap } = toolkit;
  const names = new PascalNames(toolkit);
  const routines = [
    ...Object.entries(toolkit.routines).map(([name, routine]) => ({ name: names.of(name), bound: name, routine })),
    ...Object.entries(toolkit.aliases ?? {})
      .filter(([alias]) => names.isFree(alias))
      .map(([alias, bound]) => ({ name: names.claim(alias), bound, routine: toolkit.routines[bound] })),
  ];
  const constants = Object.entries(toolkit.constants ?? {}).map(
    ([name, value]) => `${names.claim(name)} = ${literal(value)};`,
  );
  const types = definitionsOf(toolkit).flatMap(({ pascal }) => (pascal === "" ? [] : [names.spell(pascal)]));
  const variables = (hidden: boolean): string[] =>
    Object.entries(toolkit.variables ?? {})
      .filter(([, variable]) => Boolean(variable.hidden) === hidden)
      .map((entry) => variableLine(names, entry));
  const stored = storedVariables(toolkit).flatMap(([name]) => (name === RESULT_TEXT ? [] : [name]));
  const headings = (hidden: boolean, end: string): string =>
    routines
      .filter(({ routine }) => Boolean(routine.hidden) === hidden)
      .map(({ name, routine }) => names.heading(name, routine) + end)
      .join("\n");
  const startUp = [
    "RealmodeCheck;",
    `RealmodeGate := System.Ptr(${GATE_SEGMENT}, $${hex(gate.labels.callGate, 4)});`,
    ...(usesProgramHeap ? ["Allocate", "Release"].map((field) => `RealmodeModule.${field} := @Realmode${field};`) : []),
    ...stored.map((name, index) => `RealmodeModule.Address${index} := @${names.of(name)};`),
    "RealmodeStart;",
    ...(sdk?.pascalInitialization ? [sdk.pascalInitialization] : []),
  ];
  const parts = [
    `{ ${banner(toolkit).replace(/[{}]/g, "")} }\n${DIRECTIVES}\nunit ${unitOf(toolkit)};`,
    "interface",
    MODEL_CHECK,
    sdk?.pascalUses && `uses ${sdk.pascalUses.join(", ")};`,
    section("const", constants),
    section("type", types),
    section("var", variables(false)),
    headings(false, ";"),
    "implementation",
    moduleRecord(toolkit, stored),
    section("var", ["RealmodeGate: Pointer;", ...variables(true)]),
    headings(true, "; forward;"),
    PRESENCE_CHECK,
    usesProgramHeap && HEAP_ROUTINES,
    sdk?.pascalImplementation,
    implementation(
      names,
      "RealmodeStart",
      START_ROUTINE,
      declarations<never>().procedure("", [], () => {}),
    ),
    ...routines.map(({ name, bound, routine }) => implementation(names, name, bound, routine)),
    `${section("begin", startUp)}\nend.\n`,
  ];
  return parts.filter(Boolean).join("\n\n").split("\n").map(wrap).join("\n");
}
