// A unit's module record, and the code that fills it in and starts the toolkit.
import { image as gate } from "../../../firmware/gate/image.js";
import { START_ROUTINE } from "../../ts-bindings/host/module-record.js";
import { declarations } from "../../ts-bindings/host/routine.js";
import { storedVariables, type AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import { RESULT_TEXT, type Variable } from "../../ts-bindings/host/variables.js";
import { PASCAL_DIALECT } from "../../ts-bindings/types/guest.js";
import { moduleStart } from "../outline.js";
import type { PascalNames } from "./names.js";
import type { UnitRoutine } from "./routines.js";
import { hexWord, section } from "./text.js";

export const START: UnitRoutine = {
  name: "RealmodeStart",
  bound: START_ROUTINE,
  routine: declarations<never>().procedure("", [], () => {}),
};

const PRESENCE_CHECK = `procedure RealmodeCheck;
const
  Signature: string[19] = 'realmode host calls';
var
  Index: Integer;
begin
  for Index := 1 to System.Length(Signature) do
    if Mem[${hexWord(gate.segment)}:Index - 1] <> System.Ord(Signature[Index]) then
    begin
      System.WriteLn('This program needs the realmode emulator.');
      System.Halt(1)
    end
end;`;

/** `@` would give a procedural variable's value. */
const ADDRESS_OF = `function RealmodeAddress(var Variable): Pointer;
begin
  RealmodeAddress := @Variable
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

/** Pascal takes a string result in a buffer of its own. */
function boundVariables(toolkit: AnyToolkit): [string, Variable][] {
  return storedVariables(toolkit).filter(([name]) => name !== RESULT_TEXT);
}

export function moduleRecord(toolkit: AnyToolkit): string {
  const start = moduleStart(PASCAL_DIALECT);
  const variables = boundVariables(toolkit).map(([name]) => name);
  const fields = [
    [`Start: array[1..${start.length}] of Byte`, `Start: (${start.join(", ")})`],
    ["Allocate, Release: Pointer", "Allocate: nil; Release: nil"],
    ["Count: Word", `Count: ${variables.length}`],
    ...variables.map((_, index) => [`Address${index}: Pointer`, `Address${index}: nil`]),
    ...[toolkit.name, ...variables].map((name, index) => [
      `Name${index}: string[${name.length}]`,
      `Name${index}: '${name}'`,
    ]),
  ];
  const column = (index: number): string => fields.map((field) => `    ${field[index]}`).join(";\n");
  return `const\n  RealmodeModule: packed record\n${column(0)}\n  end = (\n${column(1)}\n  );`;
}

/** Declares `RealmodeAttach`. The host gives every variable its first value, so those of other units are put back. */
export function attachProcedure(toolkit: AnyToolkit, names: PascalNames): string {
  const variables = boundVariables(toolkit);
  const borrowed = variables.filter(([, { pascalAlias }]) => pascalAlias !== undefined);
  const heapFields = toolkit.usesProgramHeap ? ["Allocate", "Release"] : [];
  const kept = borrowed.map(([, { type }], index) => `RealmodeKept${index}: ${names.spell(type.pascal)};`);
  const statements = [
    "RealmodeCheck;",
    ...heapFields.map((field) => `RealmodeModule.${field} := @Realmode${field};`),
    ...variables.map(([name], index) => `RealmodeModule.Address${index} := RealmodeAddress(${names.of(name)});`),
    ...borrowed.map(([name], index) => `RealmodeKept${index} := ${names.of(name)};`),
    `${START.name};`,
    ...borrowed.map(([name], index) => `${names.of(name)} := RealmodeKept${index};`),
  ];
  const attach = ["procedure RealmodeAttach;", section("var", kept), section("begin", statements), "end;"];
  const helpers = [PRESENCE_CHECK, variables.length > 0 && ADDRESS_OF, toolkit.usesProgramHeap && HEAP_ROUTINES];
  return [...helpers, attach.filter(Boolean).join("\n")].filter(Boolean).join("\n\n");
}
