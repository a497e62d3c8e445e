import { RealmodeError } from "../../base/errors.js";
import type { HostProgram } from "../../dos/shell/api.js";
import { printLine, simpleProgram } from "../../dos/shell/externals/program.js";
import type { Pc } from "../../pc/pc.js";
import { helpLines, parseOptions } from "./options.js";
import { configure } from "./resident.js";

function outcomeOf(pc: Pc, tail: string, help: string): [message: string, exitCode: number] {
  try {
    if (!pc.specification.drivers.mouse && !parseOptions(tail).help)
      return ["MOUSEKB needs a mouse driver, and there is none.", 1];
    const request = configure(pc, tail);
    if (request.help) return [help, 0];
    const news = request.asleep ? "is asleep" : request.wasResident ? "has its new settings" : "is installed";
    return [request.quiet ? "" : `MOUSEKB ${news}.`, 0];
  } catch (error) {
    if (!(error instanceof RealmodeError)) throw error;
    return [`${error.message.split("; expected")[0]}.\r\n${help}`, 1];
  }
}

export function mousekbCommand(pc: Pc): HostProgram {
  const help = helpLines().join("\r\n");
  return simpleProgram(help, function* ({ dos, tail }) {
    const [message, exitCode] = outcomeOf(pc, tail, help);
    if (message) yield* printLine(dos, message);
    return exitCode;
  });
}
