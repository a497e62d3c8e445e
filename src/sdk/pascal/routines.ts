// How a unit's routines reach the host. Compilers differ in how they pass strings and records, so each routine is an
// ordinary one that hands the gate only numbers and addresses.
import { image as gate } from "../../../firmware/gate/image.js";
import { u16 } from "../../base/binary.js";
import { hex } from "../../base/numbers.js";
import type { Routine } from "../../ts-bindings/host/routine.js";
import { passesAddressInPascal } from "../../ts-bindings/types/callback.js";
import type { PascalNames } from "./names.js";
import { hexWord, section } from "./text.js";

const CALL_FAR = 0x9a;
const GATE_ADDRESS = [gate.labels.callGate, gate.segment];
const GATE_CALL = [CALL_FAR, ...u16(...GATE_ADDRESS)].map((byte) => `$${hex(byte, 2)}`).join("/");

export interface UnitRoutine {
  /** As the unit spells it. */
  readonly name: string;
  /** As the host knows it. */
  readonly bound: string;
  readonly routine: Routine;
}

/** The type of the gate for some routines, such as "function" and "(P0: Word; …): Byte". */
interface GateType {
  readonly keyword: string;
  readonly signature: string;
}

function extraArguments({ result }: Routine): string[] {
  return [...(result.form === "text" ? ["RealmodeText"] : []), "RealmodeName", "RealmodeModule"];
}

function gateTypeOf(names: PascalNames, routine: Routine): GateType {
  const { parameters, result } = routine;
  const formal = parameters.map(({ type }, index) =>
    passesAddressInPascal(type) ? `var P${index}` : `P${index}: ${names.spell(type.pascal)}`,
  );
  const list = `(${[...formal, `var ${extraArguments(routine).join(", ")}`].join("; ")})`;
  if (result.form === "nothing" || result.form === "text") return { keyword: "procedure", signature: list };
  return { keyword: "function", signature: `${list}: ${names.spell(result.pascal)}` };
}

/** Turbo Pascal 4 has no procedural types, and Free Pascal no `inline` code. */
function gateDeclarations(gates: readonly GateType[]): string {
  const variables = gates.map(
    ({ keyword, signature }, index) => `RealmodeCall${index}: ${keyword}${signature} absolute RealmodeGate;`,
  );
  return [
    "{$IFDEF FPC}",
    section("const", [`RealmodeGate: array[0..1] of Word = (${GATE_ADDRESS.map(hexWord).join(", ")});`]),
    section("var", variables),
    "{$ELSE}",
    ...gates.map(
      ({ keyword, signature }, index) => `${keyword} RealmodeCall${index}${signature}; inline(${GATE_CALL});`,
    ),
    "{$ENDIF}",
  ].join("\n");
}

function hostCall(names: PascalNames, { name, bound, routine }: UnitRoutine, gateName: string): string {
  const { parameters, result } = routine;
  const actual = [...parameters.map((parameter) => names.parameter(parameter.name, name)), ...extraArguments(routine)];
  const call = `${gateName}(${actual.join(", ")})`;
  const boundName = section("const", [`RealmodeName: string[${bound.length}] = '${bound}';`]);
  if (result.form !== "text") {
    return `${boundName}\n${section("begin", [result.form === "nothing" ? call : `${name} := ${call}`])}`;
  }
  const statements = [`${call};`, `${name} := RealmodeText`];
  return [boundName, section("var", ["RealmodeText: string;"]), section("begin", statements)].join("\n");
}

/** Turbo Pascal 4 has no Double outside its 8087 mode, and one unit in that mode would force it on the whole program. */
function wherePossible({ parameters }: Routine, text: string): string {
  if (!parameters.some(({ type }) => type.pascal === "Double")) return text;
  return `{$IFDEF VER40}{$IFOPT N-}{$DEFINE NoDouble}{$ENDIF}{$ENDIF}{$IFNDEF NoDouble}\n${text}\n{$ENDIF}`;
}

/** For a unit's interface, or with `forward` for its implementation. */
export function headings(names: PascalNames, routines: readonly UnitRoutine[], directive?: "forward"): string {
  const end = directive ? `; ${directive};` : ";";
  return routines.map(({ name, routine }) => wherePossible(routine, names.heading(name, routine) + end)).join("\n");
}

/** The routines in full, after the gates that they call. Those with the same parameters share a gate. */
export function routineBodies(names: PascalNames, routines: readonly UnitRoutine[]): string {
  const gates: GateType[] = [];
  const gateFor = (routine: Routine): string => {
    const type = gateTypeOf(names, routine);
    const known = gates.findIndex(({ signature }) => signature === type.signature);
    return `RealmodeCall${known >= 0 ? known : gates.push(type) - 1}`;
  };
  const bodies = routines.map((entry) => {
    const { pascalBody } = entry.routine;
    const body = pascalBody === undefined ? hostCall(names, entry, gateFor(entry.routine)) : `begin\n${pascalBody}`;
    return wherePossible(entry.routine, `${names.heading(entry.name, entry.routine)};\n${body}\nend;`);
  });
  return [gateDeclarations(gates), ...bodies].join("\n\n");
}
