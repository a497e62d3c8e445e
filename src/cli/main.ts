import type { Argv } from "yargs";
import yargs from "yargs/yargs";
import { RealmodeError } from "../base/errors.js";
import { runCommand } from "./commands/run.js";
import { sdkCommand } from "./commands/sdk.js";
import { toolkitsCommand } from "./commands/toolkits.js";
import { exit, reportFailure, Status } from "./exit.js";

/** The build puts in the version of the package. */
declare const REALMODE_VERSION: string;

const HELP_WIDTH = 100;

interface YargsInternals {
  getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
}

/** yargs lays out the help after starting any command, in case it is wanted later. That takes longer than booting. */
function withoutEagerHelp(parser: Argv): Argv {
  (parser as Argv & YargsInternals).getInternalMethods().getUsageInstance().cacheHelpMessage = () => {};
  return parser;
}

async function main(args: string[]): Promise<void> {
  await withoutEagerHelp(yargs(args))
    .scriptName("realmode")
    .command(runCommand)
    .command(sdkCommand)
    .command(toolkitsCommand)
    .demandCommand(1, "name a command")
    .strict()
    .parserConfiguration({
      "populate--": true,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "nargs-eats-options": true,
    })
    .detectLocale(false)
    .version(REALMODE_VERSION)
    .alias("help", "h")
    .wrap(HELP_WIDTH)
    .fail((message, error) => {
      if (!message) throw error;
      throw new RealmodeError(`${message.replace(/\s*\n\s*/g, " ")}; see realmode --help`);
    })
    .parseAsync();
}

function fail(error: unknown): void {
  reportFailure(error);
  void exit(Status.Failure);
}

process.on("uncaughtException", fail);
main(process.argv.slice(2)).catch(fail);
