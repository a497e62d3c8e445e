// yargs lays out `--help`. It takes longer to load than the PC takes to boot, so a run never waits for it.
import type { Argv, Options } from "yargs";
import yargs from "yargs/yargs";
import type { Command, Parameter } from "./definition.js";

const WIDTH = 100;

function described({ kind, describe, choices }: Parameter): Options & { type: "boolean" | "string" } {
  return { type: kind === "flag" ? "boolean" : "string", describe, choices };
}

function synopsis({ name, operands }: Command): string {
  const words = Object.entries(operands).map(([operand, { kind, required }]) => {
    const word = operand.toUpperCase() + (kind === "repeatable" ? "..." : "");
    return required ? word : `[${word}]`;
  });
  return [name, ...words].join(" ");
}

function page(): Argv {
  return yargs([]).scriptName("realmode").detectLocale(false).alias("help", "h").wrap(WIDTH);
}

export function overview(commands: readonly Command[]): Promise<string> {
  const help = page().usage("$0 <command>");
  for (const command of commands) help.command(synopsis(command), command.describe);
  return help.getHelp();
}

export function helpFor(command: Command): Promise<string> {
  const tail = command.takesDosArguments ? " [-- DOS arguments]" : "";
  const help = page().usage(`$0 ${synopsis(command)} [options]${tail}\n\n${command.describe}`);
  for (const [name, operand] of Object.entries(command.operands)) help.positional(name, described(operand));
  for (const [name, option] of Object.entries(command.options)) help.option(name, described(option));
  return help.getHelp();
}
