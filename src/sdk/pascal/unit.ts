// Units for Turbo Pascal 4 to 7 and for Free Pascal. They hold the toolkit's variables, and need no library.
import { offsetOf, segmentOf } from "../../bus/address.js";
import type { AnyToolkit, PartialUnit } from "../../ts-bindings/host/toolkit.js";
import type { Variable } from "../../ts-bindings/host/variables.js";
import { banner, definitionsOf, unitOf } from "../outline.js";
import { PascalNames } from "./names.js";
import { headings, routineBodies, type UnitRoutine } from "./routines.js";
import { attachProcedure, moduleRecord, START } from "./start-up.js";
import { hexWord, literal, section, sourceOf } from "./text.js";

/** Turbo Pascal 4 refuses directives that it does not know even where it skips, so it is shown a comment. */
function forFreePascal(directives: string): string {
  return `{$IFDEF FPC} // (*\n${directives}\n// *)\n{$ENDIF}`;
}

/** With information for the debugger, a large toolkit passes Turbo Pascal's limit of 64 KB of symbols. */
const DIRECTIVES = `{$B-,D-,F+,R-,V-}\n${forFreePascal("{$MODE TP}{$CALLING PASCAL}")}`;

const MODEL_CHECK = forFreePascal(`{$IF not defined(FPC_MM_LARGE) and not defined(FPC_MM_HUGE)}
  {$ERROR This unit needs far code and far data: compile with -WmLarge}
{$ENDIF}`);

/** Everything that the toolkit's units can declare, with one spelling for all of them. */
interface Members {
  readonly names: PascalNames;
  readonly routines: readonly UnitRoutine[];
  readonly variables: readonly [string, Variable][];
  readonly constants: readonly [string, number | string][];
}

function membersOf(toolkit: AnyToolkit): Members {
  const names = new PascalNames(toolkit);
  const routines = [
    ...Object.entries(toolkit.routines).map(([name, routine]) => ({ name: names.of(name), bound: name, routine })),
    ...Object.entries(toolkit.aliases ?? {})
      .filter(([alias]) => names.isFree(alias))
      .map(([alias, bound]) => ({ name: names.claim(alias), bound, routine: toolkit.routines[bound] })),
  ];
  const constants = Object.entries(toolkit.constants ?? {}).map(([name, value]): [string, number | string] => [
    names.claim(name),
    value,
  ]);
  return { names, routines, constants, variables: Object.entries(toolkit.variables ?? {}) };
}

function placeOf({ absolute, pascalAlias }: Variable): string | undefined {
  return absolute === undefined ? pascalAlias : `${hexWord(segmentOf(absolute))}:${hexWord(offsetOf(absolute))}`;
}

function variableLine(names: PascalNames, [name, variable]: [string, Variable], place = placeOf(variable)): string {
  return `${names.of(name)}: ${names.spell(variable.type.pascal)}${place ? ` absolute ${place}` : ""};`;
}

function constantSection({ constants }: Members): string {
  const lines = constants.map(([name, value]) => `${name} = ${literal(value)};`);
  return section("const", lines);
}

function unitStart(toolkit: AnyToolkit, name: string, uses: readonly string[] = []): string[] {
  return [
    `{ ${banner(toolkit).replace(/[{}]/g, "")} }\n${DIRECTIVES}`,
    `unit ${name};`,
    "interface",
    MODEL_CHECK,
    uses.length > 0 ? `uses ${uses.join(", ")};` : "",
  ];
}

function unitEnd(statements: readonly (string | undefined)[]): string {
  const lines = statements.filter((line) => line !== undefined);
  return lines.length > 0 ? `${section("begin", lines)}\nend.\n` : "end.\n";
}

/** The unit with the module record, which it shares if the toolkit has partial units too. */
export function pascalUnit(toolkit: AnyToolkit): string {
  const { sdk = {} } = toolkit;
  const members = membersOf(toolkit);
  const { names } = members;
  const isShown = (name: string, hidden = false): boolean => !hidden && !sdk.pascalLeavesOut?.includes(name);
  const variables = (shown: boolean): string => {
    const chosen = members.variables.filter(([name, { hidden }]) => isShown(name, hidden) === shown);
    return section(
      "var",
      chosen.map((entry) => variableLine(names, entry)),
    );
  };
  const shown = members.routines.filter(({ bound, routine }) => isShown(bound, routine.hidden));
  const hidden = [START, ...members.routines.filter(({ routine }) => routine.hidden)];
  const types = definitionsOf(toolkit).flatMap(({ pascal }) => (pascal === "" ? [] : [names.spell(pascal)]));
  return sourceOf([
    ...unitStart(toolkit, unitOf(toolkit), sdk.pascalUses),
    constantSection(members),
    section("type", types),
    variables(true),
    headings(names, shown),
    sdk.pascalInterface,
    ...(sdk.units ? [moduleRecord(toolkit), "implementation"] : ["implementation", moduleRecord(toolkit)]),
    variables(false),
    headings(names, hidden, "forward"),
    attachProcedure(toolkit, names),
    sdk.pascalImplementation,
    routineBodies(names, [...hidden, ...shown]),
    unitEnd(["RealmodeAttach;", sdk.pascalInitialization]),
  ]);
}

/** A unit with some of the toolkit's names, which the main unit starts and holds the variables for. */
export function partialUnit(toolkit: AnyToolkit, name: string, part: PartialUnit): string {
  const main = unitOf(toolkit);
  const members = membersOf(toolkit);
  const { names } = members;
  const own = members.routines.filter(({ bound }) => part.names.includes(bound));
  const [shown, hidden] = [own.filter(({ routine }) => !routine.hidden), own.filter(({ routine }) => routine.hidden)];
  // Before version 7, Turbo Pascal cannot use a type whose own unit the program does not name.
  const claimed = Object.values(toolkit.sdk?.units ?? {}).flatMap((unit) => unit.names);
  const types = definitionsOf(toolkit).flatMap(({ name: type, pascal }) => {
    if (part.names.includes(type)) return [names.spell(pascal)];
    return pascal === "" || claimed.includes(type) ? [] : [`${names.spell(type)} = ${main}.${names.spell(type)};`];
  });
  const variables = members.variables
    .filter(([variable]) => part.names.includes(variable))
    .map((entry) => variableLine(names, entry, placeOf(entry[1]) ?? `${main}.${names.of(entry[0])}`));
  return sourceOf([
    ...unitStart(toolkit, name, [main, ...(part.uses ?? [])]),
    constantSection(members),
    section("type", types),
    section("var", variables),
    headings(names, shown),
    "implementation",
    headings(names, hidden, "forward"),
    part.implementation,
    routineBodies(names, own),
    unitEnd([part.initialization]),
  ]);
}
