import { runQuickly } from "./commands/run.js";
import { exit, reportFailure, Status } from "./exit.js";

async function main(args: string[]): Promise<void> {
  const running = args[0] === "run" ? runQuickly(args.slice(1)) : undefined;
  await (running ?? (await import("./parser.js")).parseAndRun(args));
}

function fail(error: unknown): void {
  reportFailure(error);
  void exit(Status.Failure);
}

process.on("uncaughtException", fail);
main(process.argv.slice(2)).catch(fail);
