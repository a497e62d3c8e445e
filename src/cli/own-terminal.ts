// Keeps the bytes of an output option from commanding the terminal that the process runs in.
import { fstatSync, statSync } from "node:fs";
import { RealmodeError } from "../base/errors.js";
import { consoleText } from "../node/terminal/console-text.js";
import type { ByteSink } from "../pc/io/output.js";
import { isTerminal } from "./host-streams.js";
import type { OutputFile } from "./output-file.js";

/** Whether an output's path, such as "-" or /dev/tty, stands for that terminal. */
async function leadsToOwnTerminal(path: string | undefined): Promise<boolean> {
  if (path === undefined) return false;
  if (path === "-") return isTerminal(1);
  if (process.platform === "win32") return /^(\\\\\.\\)?con(out\$)?$/i.test(path);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isCharacterDevice()) return false;
  const own = [0, 1, 2].filter((descriptor) => fstatSync(descriptor).rdev === stats.rdev);
  const isControlling = stats.rdev === statSync("/dev/tty", { throwIfNoEntry: false })?.rdev;
  return isControlling || (await Promise.all(own.map(isTerminal))).includes(true);
}

/** A file, a pipe or a real port gets the bytes unchanged. The terminal gets pictures for control codes. */
export async function portSink(file: OutputFile | undefined, path: string | undefined): Promise<ByteSink | undefined> {
  if (!file || !(await leadsToOwnTerminal(path))) return file?.write;
  return (bytes) => file.write(Buffer.from(consoleText(bytes)));
}

export async function refuseTerminal(option: string, path: string | undefined): Promise<void> {
  if (!(await leadsToOwnTerminal(path))) return;
  throw new RealmodeError(`${option} ${path} would write binary data to the terminal; name a file, or redirect it`);
}
