import { UsageError, type Command } from "./arguments/definition.js";
import { readArguments } from "./arguments/read.js";
import { runCommand } from "./commands/run.js";

/** The build puts in the version of the package. */
declare const REALMODE_VERSION: string;

/** Only `run` is loaded at every start. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  run: async () => runCommand,
  serve: async () => (await import("./commands/serve.js")).serveCommand,
  sdk: async () => (await import("./commands/sdk.js")).sdkCommand,
  build: async () => (await import("./commands/build.js")).buildCommand,
  cmmouse: async () => (await import("./commands/cmmouse.js")).cmmouseCommand,
  toolkits: async () => (await import("./commands/toolkits.js")).toolkitsCommand,
};

async function answerWithoutCommand(args: readonly string[]): Promise<void> {
  if (args.includes("--version")) return console.log(REALMODE_VERSION);
  if (!args.some((word) => ["--help", "-h", "help"].includes(word))) {
    const fault = args.length > 0 ? `there is no command "${args[0]}"` : "name a command";
    throw new UsageError(`${fault}; see realmode --help`);
  }
  const commands = await Promise.all(Object.values(COMMANDS).map((load) => load()));
  console.log(await (await import("./arguments/help.js")).overview(commands));
}

async function carryOut(command: Command, args: readonly string[]): Promise<void> {
  const request = readArguments(command, args);
  if (request.wants === "run") return command.run(request.values, request.dosArguments);
  if (request.wants === "version") return console.log(REALMODE_VERSION);
  console.log(await (await import("./arguments/help.js")).helpFor(command));
}

/** Runs the command that the arguments name. Options may come before its name. */
export async function dispatch(args: readonly string[]): Promise<void> {
  const at = args.findIndex((word) => Object.hasOwn(COMMANDS, word));
  if (at < 0) return answerWithoutCommand(args);
  const rest = args[0] === "help" ? ["--help"] : args.toSpliced(at, 1);
  await carryOut(await COMMANDS[args[at]](), rest).catch((error: unknown) => {
    throw error instanceof UsageError ? new UsageError(`${error.message}; see realmode ${args[at]} --help`) : error;
  });
}
