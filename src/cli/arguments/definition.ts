// How a command is declared. Reading the arguments, their types and `--help` all follow from that one declaration.
import { RealmodeError } from "../../base/errors.js";

/** Arguments that make no sense. Its message is completed with a pointer to `--help`. */
export class UsageError extends RealmodeError {}

/** An option or an operand. */
export interface Parameter<Value = unknown> {
  readonly kind: "flag" | "single" | "repeatable";
  readonly describe: string;
  readonly required?: boolean;
  readonly choices?: readonly string[];
  /** Gets every text that was given for it, in order, and what to call it in a message. */
  read(texts: readonly string[], name: string): Value;
}

export type ParameterTable = Readonly<Record<string, Parameter>>;

export type ValuesOf<Table extends ParameterTable> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]["read"]>;
};

export interface Command<
  Operands extends ParameterTable = ParameterTable,
  Options extends ParameterTable = ParameterTable,
> {
  readonly name: string;
  readonly describe: string;
  /** In the order in which they are given. Only the last may be repeatable. */
  readonly operands: Operands;
  readonly options: Options;
  /** Whether what follows `--` is for a DOS program. Otherwise it is more operands. */
  readonly takesDosArguments?: boolean;
  run(values: ValuesOf<Operands> & ValuesOf<Options>, dosArguments: readonly string[]): Promise<void>;
}

export function defineCommand<Operands extends ParameterTable, Options extends ParameterTable>(
  command: Command<Operands, Options>,
): Command {
  return command;
}

/** A parameter with one value. If it is given again, the last counts. */
export function single<Value>(
  describe: string,
  parse: (text: string, name: string) => Value,
): Parameter<Value | undefined> {
  return { kind: "single", describe, read: (texts, name) => texts.map((text) => parse(text, name)).at(-1) };
}

export function repeatable(describe: string): Parameter<string[] | undefined> {
  return { kind: "repeatable", describe, read: (texts) => (texts.length > 0 ? [...texts] : undefined) };
}

export function choice<Choice extends string>(
  describe: string,
  choices: readonly Choice[],
): Parameter<Choice | undefined> {
  const parse = (text: string, name: string): Choice => {
    const chosen = choices.find((candidate) => candidate === text);
    if (chosen !== undefined) return chosen;
    throw new UsageError(`${name} takes one of ${choices.join(", ")}, not "${text}"`);
  };
  return { ...single(describe, parse), choices };
}

function parseSwitch(text: string, name: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw new UsageError(`${name} is either on or off, not "${text}"; write ${name} or --no-${name.slice(2)}`);
}

/** An option that `--NAME` turns on and `--no-NAME` turns off. */
export function flag(describe: string): Parameter<boolean | undefined> {
  return { ...single(describe, parseSwitch), kind: "flag" };
}

export function required<Value>(parameter: Parameter<Value | undefined>): Parameter<Value> {
  const read = (texts: readonly string[], name: string): Value => {
    const value = parameter.read(texts, name);
    if (value === undefined) throw new UsageError(`${name} must be given`);
    return value;
  };
  return { ...parameter, required: true, read };
}

export function withDefault<Value>(
  parameter: Parameter<Value | undefined>,
  fallback: NoInfer<Value>,
): Parameter<Value> {
  const describe = `${parameter.describe} (default: ${String(fallback)})`;
  return { ...parameter, describe, read: (texts, name) => parameter.read(texts, name) ?? fallback };
}
