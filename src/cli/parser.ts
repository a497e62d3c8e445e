import yargs from "yargs/yargs";
import { RealmodeError } from "../base/errors.js";
import { runCommand } from "./commands/run.js";
import { sdkCommand } from "./commands/sdk.js";
import { serveCommand } from "./commands/serve.js";
import { toolkitsCommand } from "./commands/toolkits.js";

/** The build puts in the version of the package. */
declare const REALMODE_VERSION: string;

const HELP_WIDTH = 100;

/** Parses the arguments and runs the command that they name. */
export async function parseAndRun(args: string[]): Promise<void> {
  await yargs(args)
    .scriptName("realmode")
    .command(runCommand)
    .command(serveCommand)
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
