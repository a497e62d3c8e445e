// The one reader of the process's arguments.
import { parseArgs } from "node:util";
import { UsageError, type Command, type Parameter } from "./definition.js";

/** What the arguments ask for. */
export type Request =
  | { readonly wants: "help" | "version" }
  | { readonly wants: "run"; readonly values: Record<string, unknown>; readonly dosArguments: readonly string[] };

const NEGATION = "no-";

const toCamelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
const toDashed = (name: string): string => name.replace(/\B[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** The texts that were given for each parameter of a command. */
class GivenTexts {
  /** An operand may be given as an option too, as in `--target GAME.EXE`. */
  readonly parameters: ReadonlyMap<string, Parameter>;
  private readonly texts = new Map<string, string[]>();

  constructor(private readonly command: Command) {
    this.parameters = new Map(Object.entries({ ...command.operands, ...command.options }));
  }

  addOption(name: string, written: string, text: string | undefined): void {
    const parameter = this.parameters.get(name);
    if (!parameter) return this.addNegation(name, written, text);
    if (text === undefined && parameter.kind !== "flag") throw new UsageError(`${written} needs a value`);
    this.add(name, text ?? "true");
  }

  addOperand(text: string): void {
    const [name] =
      Object.entries(this.command.operands).find(
        ([name, { kind }]) => kind === "repeatable" || !this.texts.has(name),
      ) ?? [];
    if (name !== undefined) return this.add(name, text);
    const hint = this.command.takesDosArguments ? "; put a DOS program's arguments after --" : "";
    throw new UsageError(`"${text}" is one argument too many${hint}`);
  }

  values(): Record<string, unknown> {
    const values = [...this.parameters].map(([name, parameter]) => {
      const shown = name in this.command.operands ? name.toUpperCase() : `--${name}`;
      return [name, parameter.read(this.texts.get(name) ?? [], shown)];
    });
    return Object.fromEntries(values);
  }

  private addNegation(negation: string, written: string, text: string | undefined): void {
    const name = negation.slice(NEGATION.length);
    const parameter = negation.startsWith(NEGATION) ? this.parameters.get(name) : undefined;
    if (!parameter) throw new UsageError(`there is no option ${written}`);
    if (parameter.kind !== "flag") throw new UsageError(`there is no option ${written}; leave --${name} out instead`);
    if (text !== undefined) throw new UsageError(`${written} takes no value`);
    this.add(name, "false");
  }

  private add(name: string, text: string): void {
    this.texts.set(name, [...(this.texts.get(name) ?? []), text]);
  }
}

/** Reads the arguments that follow a command's name. `--screenText` means `--screen-text`. */
export function readArguments(command: Command, args: readonly string[]): Request {
  const given = new GivenTexts(command);
  const withValues = [...given.parameters].flatMap(([name, { kind }]) =>
    kind === "flag" ? [] : [name, toCamelCase(name)],
  );
  const options = Object.fromEntries(withValues.map((name) => [name, { type: "string" } as const]));
  const { tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const has = (option: string): boolean => tokens.some((token) => token.kind === "option" && token.rawName === option);
  if (has("--help") || has("-h")) return { wants: "help" };
  if (has("--version")) return { wants: "version" };

  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if (token.kind === "option") {
      const name = toDashed(token.name);
      // A flag takes the next word only if that cannot be meant as anything else.
      const next = args[token.index + 1];
      const takesNext = token.value === undefined && given.parameters.has(name) && /^(true|false)$/.test(next);
      if (takesNext) tokens.shift();
      given.addOption(name, token.rawName, takesNext ? next : token.value);
    } else if (token.kind === "positional") {
      given.addOperand(token.value);
    } else if (command.takesDosArguments) {
      return { wants: "run", values: given.values(), dosArguments: args.slice(token.index + 1) };
    }
  }
  return { wants: "run", values: given.values(), dosArguments: [] };
}
