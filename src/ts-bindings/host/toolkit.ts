import { RealmodeError } from "../../base/errors.js";
import type { Shape } from "../../base/stored/shape.js";
import type { GuestTask } from "../../services/tasks.js";
import type { MemoryModel } from "../types/guest.js";
import { fixedText, LONGEST_PASCAL_STRING } from "../types/text.js";
import type { AnyType } from "../types/type.js";
import type { Routine } from "./routine.js";
import type { Session } from "./session/session.js";
import { RESULT_TEXT, type Variable, type Variables } from "./variables.js";

export type Constants = Readonly<Record<string, number | string>>;

/** What an interrupt handler returns to pass the interrupt on to the handler that it replaced. */
export const CHAIN: unique symbol = Symbol.for("realmode.chain");

/** Host code that an interrupt, a far call or an alarm starts. It may read and set the CPU's registers. */
export type Handler<Context> = (context: Context) => void | typeof CHAIN | GuestTask<void | typeof CHAIN>;

/** A Pascal unit with some of a toolkit's routines and variables, and all its constants and types. */
export interface PartialUnit {
  /**
   * Routines, variables, and types that no other partial unit is to have. The variables must be in the main unit's
   * interface too, unless they have a `pascalAlias`.
   */
  readonly names: readonly string[];
  readonly uses?: readonly string[];
  /** Declarations before its routines. */
  readonly implementation?: string;
  /** Statements for its start-up. */
  readonly initialization?: string;
}

/** Text that the generated SDK takes over as it stands. */
export interface SdkText {
  /** By header: lines before the declarations, such as an `#include`. */
  readonly cPrologue?: Readonly<Record<string, string>>;
  /** By header: lines after them. */
  readonly cEpilogue?: Readonly<Record<string, string>>;
  /** Types, constants and routines to keep from C, such as those that the compiler's own headers define. */
  readonly cLeavesOut?: readonly string[];
  /** By type: the header that defines it, if not the first. */
  readonly cTypeHeaders?: Readonly<Record<string, string>>;
  /** By constant: the header that defines it, if not the first. */
  readonly cConstantHeaders?: Readonly<Record<string, string>>;
  /** The original's .OBJ files, which old makefiles name, each with the model that it was for. */
  readonly objectFiles?: Readonly<Record<string, MemoryModel>>;
  /**
   * The original's library files, which old makefiles name, each with the model that it was for, or "any" if one name
   * served every model. Each is a whole copy of the toolkit's library.
   */
  readonly libraries?: Readonly<Record<string, MemoryModel | "any">>;
  /** Other names that programs know the unit by. Each gets a copy. */
  readonly unitAliases?: readonly string[];
  /** By name: units that work beside the main one, for an original that came in several. */
  readonly units?: Readonly<Record<string, PartialUnit>>;
  /** Other toolkits, whose units come with this one's. */
  readonly companionUnits?: readonly AnyToolkit[];
  /** Object files for Pascal's `{$L}`, each with every routine. */
  readonly pascalObjects?: readonly string[];
  /** Routines and variables to keep out of the main unit's interface. */
  readonly pascalLeavesOut?: readonly string[];
  readonly pascalUses?: readonly string[];
  /** Declarations at the end of the unit's interface. */
  readonly pascalInterface?: string;
  /** Declarations before the unit's routines. */
  readonly pascalImplementation?: string;
  /** Statements after the unit's start-up. */
  readonly pascalInitialization?: string;
  /** More files for the SDK's folder, by name. */
  files?(model: MemoryModel): Readonly<Record<string, string | Uint8Array>>;
}

/**
 * Leads from one version of a toolkit's stored data to the next. What it does not name stays as it is, and a field that
 * the state then lacks starts afresh. Each function's parameter names the old fields that it reads.
 */
export interface ToolkitMigration {
  readonly state?: (old: never) => unknown;
  /** By routine. */
  readonly progress?: Readonly<Record<string, (old: never) => unknown>>;
}

export interface Toolkit<
  Context = never,
  Routines extends Readonly<Record<string, Routine<Context>>> = Readonly<Record<string, Routine<Context>>>,
  Vars extends Variables = Variables,
  Consts extends Constants = Constants,
  Types extends Readonly<Record<string, AnyType>> = Readonly<Record<string, AnyType>>,
  State extends object = object,
> {
  /** Programs bind by this name: lower-case letters, digits and hyphens. */
  readonly name: string;
  readonly title: string;
  /** The toolkit that this one is another version of, with the same names for routines that differ. */
  readonly dialectOf?: string;
  /** The names of its C headers; the first holds the types and constants. The default follows the toolkit's name. */
  readonly headers?: readonly string[];
  /** The name of its Pascal unit, of at most eight characters. */
  readonly unit?: string;
  /** Whether C calls it as far Pascal with far pointers, in every model, instead of as cdecl. */
  readonly farPascal?: boolean;
  /** Whether it allocates from the program's own heap, so that the program may free what it is given. */
  readonly usesProgramHeap?: boolean;
  readonly constants?: Consts;
  /** Named types for the SDK and for `create`, whether or not a routine mentions them. */
  readonly types?: Types;
  readonly variables?: Vars;
  readonly routines: Routines;
  /** Other spellings of routines: `{ alias: "name" }`. */
  readonly aliases?: Readonly<Record<string, string>>;
  readonly handlers?: Readonly<Record<string, Handler<Context>>>;
  /** For the reference page, in Markdown: what it is, then what we chose where the manual is silent or wrong. */
  readonly about?: string;
  readonly readings?: readonly string[];
  readonly sdk?: SdkText;

  /** What one program's use of the toolkit remembers at first, as plain data. */
  state?(): State;
  /** How snapshots hold the toolkit. Without a shape, its state is stored unchecked. */
  readonly stored?: {
    readonly state?: Shape<State>;
    /** The first leads from version 1 to version 2. A change to the shape of the state or of any progress adds one. */
    readonly migrations?: readonly ToolkitMigration[];
  };
  /** Builds what the bodies are given. It runs again after a restore, so it must change nothing in the guest. */
  context(session: Session<Vars, State>): Context;
  /** Runs at a unit's start-up, before a C program's first call, or when TypeScript opens the toolkit. */
  start?(context: Context): void | GuestTask;
  /** Runs when the program has ended. Hooked interrupts are given back without it. */
  exit?(context: Context): void | GuestTask;
}

/** A toolkit as the layer handles it, knowing nothing of its context. */
export type AnyToolkit = Omit<Toolkit<never>, "context"> & { context(session: never): unknown };

const TOOLKIT_NAME = /^[a-z][a-z0-9-]{0,30}$/;
const IDENTIFIER = /^[A-Za-z_]\w{0,30}$/;

export function defineToolkit<
  Context,
  Routines extends Readonly<Record<string, Routine<Context>>>,
  Vars extends Variables = Record<never, never>,
  const Consts extends Constants = Record<never, never>,
  Types extends Readonly<Record<string, AnyType>> = Record<never, never>,
  State extends object = object,
>(
  toolkit: Toolkit<Context, Routines, Vars, Consts, Types, State>,
): Toolkit<Context, Routines, Vars, Consts, Types, State> {
  if (!TOOLKIT_NAME.test(toolkit.name)) {
    throw new RealmodeError(`"${toolkit.name}" cannot name a toolkit: use lower-case letters, digits and hyphens`);
  }
  const odd = Object.keys({ ...toolkit.routines, ...toolkit.variables }).find((name) => !IDENTIFIER.test(name));
  if (odd !== undefined) throw new RealmodeError(`"${odd}" in toolkit ${toolkit.name} is not a C identifier`);
  return toolkit;
}

export function storedVersionOf({ stored }: AnyToolkit): number {
  return (stored?.migrations?.length ?? 0) + 1;
}

/** The name that a routine is declared under, given that or an alias. */
export function ownNameOf({ routines, aliases }: AnyToolkit, name: string): string | undefined {
  const ownName = aliases && Object.hasOwn(aliases, name) ? aliases[name] : name;
  return Object.hasOwn(routines, ownName) ? ownName : undefined;
}

/** The variables that take room in a program, in the order in which the SDK lays them out. */
export function storedVariables({ variables, routines }: AnyToolkit): [string, Variable][] {
  const stored = Object.entries(variables ?? {}).filter(([, { absolute }]) => absolute === undefined);
  if (!Object.values(routines).some(({ result }) => result.form === "text")) return stored;
  return [...stored, [RESULT_TEXT, { summary: "", type: fixedText(LONGEST_PASCAL_STRING), hidden: true }]];
}

/** Every routine, alias and variable that a user of the toolkit can name. */
export function namesOf({ routines, variables, aliases }: AnyToolkit): string[] {
  const declared = [...Object.entries(routines), ...Object.entries(variables ?? {})];
  return [...declared.filter(([, { hidden }]) => !hidden).map(([name]) => name), ...Object.keys(aliases ?? {})];
}
