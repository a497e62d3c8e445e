import type { GuestTask } from "../../../services/tasks.js";
import { attempt, driveNumber, errorOf, Handle } from "../../calls.js";
import { CommandError, dosErrorMessage, FILE_NOT_FOUND, INVALID_DRIVE } from "../messages.js";
import { applyPattern, expandPattern, filePattern, hasWildcard, isDirectory, splitPath } from "../files/paths.js";
import type { Session } from "../session.js";
import type { Question, Reply } from "../state.js";
import { parseArguments, upperCase } from "../syntax.js";
import { transfer } from "../files/transfer.js";

const EVERY_FILE = /^(\*[^.]*|\?{8})\.(\*.*|\?{3})$/;

function onlyDirectory(text: string): string {
  return parseArguments(text, 1, 1).words[0].replace(/(?<=[^\\:])\\$/, "");
}

export function* chdir(shell: Session, text: string): GuestTask<undefined> {
  const [path = ""] = parseArguments(text, 0, 1).words;
  if (/^(.:)?$/.test(path)) {
    const directory = yield* attempt(shell.dos.currentDirectory(path ? driveNumber(path) : undefined));
    if (directory === undefined) throw new CommandError(INVALID_DRIVE);
    yield* shell.printLine(directory);
  } else if (yield* errorOf(shell.dos.changeDirectory(onlyDirectory(text)))) {
    throw new CommandError("Invalid directory");
  }
}

export function* mkdir({ dos }: Session, text: string): GuestTask<undefined> {
  const path = onlyDirectory(text);
  if (!(yield* errorOf(dos.makeDirectory(path)))) return;
  throw new CommandError((yield* isDirectory(dos, path)) ? "Directory already exists" : "Unable to create directory");
}

export function* rmdir({ dos }: Session, text: string): GuestTask<undefined> {
  if (yield* errorOf(dos.removeDirectory(onlyDirectory(text)))) {
    throw new CommandError("Invalid path, not directory,\r\nor directory not empty");
  }
}

export function* truename(shell: Session, text: string): GuestTask<undefined> {
  const [path = "."] = parseArguments(text, 0, 1).words;
  yield* shell.printLine(yield* shell.dos.fullPath(path));
}

export function* type({ dos }: Session, text: string): GuestTask<undefined> {
  const [path] = parseArguments(text, 1, 1).words;
  if (hasWildcard(path)) throw new CommandError("Invalid filename or file not found");
  const handle = yield* attempt(dos.open(path));
  if (handle === undefined) throw new CommandError(`${FILE_NOT_FOUND} - ${upperCase(path)}`);
  yield* dos.closing(handle, transfer(dos, handle, Handle.Output, true));
}

function* deleteFile(shell: Session, path: string): GuestTask {
  const error = yield* errorOf(shell.dos.delete(path));
  if (error) yield* shell.complain(dosErrorMessage(error));
}

/** DEL /P: the memo holds the file that was asked about, and those after it. */
function* deleteOneByOne(shell: Session, files: string[], reply?: Reply): GuestTask<Question | undefined> {
  if (reply) {
    const agreed = upperCase(reply.text) === "Y";
    yield* shell.printLine(agreed ? "Y" : "N");
    if (agreed) yield* deleteFile(shell, files[0]);
  }
  const memo = files.slice(reply ? 1 : 0);
  if (memo.length === 0) return undefined;
  yield* shell.print(`${yield* shell.dos.fullPath(memo[0])},    Delete (Y/N)?`);
  return { wants: "key", memo };
}

export function* del(shell: Session, text: string, reply?: Reply): GuestTask<Question | undefined> {
  const { words, switches } = parseArguments(text, 1, 1, /^P$/);
  const pattern = yield* filePattern(shell.dos, words[0]);
  const files = reply?.memo ?? (yield* expandPattern(shell.dos, pattern));
  if (files.length === 0) throw new CommandError(FILE_NOT_FOUND);
  if (switches.length > 0) return yield* deleteOneByOne(shell, files, reply);
  if (!reply && EVERY_FILE.test(splitPath(pattern)[1])) {
    yield* shell.print("All files in directory will be deleted!\r\nAre you sure (Y/N)?");
    return { wants: "line", memo: files };
  }
  if (!reply || /^[ \t]*Y/i.test(reply.text)) for (const file of files) yield* deleteFile(shell, file);
  return undefined;
}

export function* rename({ dos }: Session, text: string): GuestTask<undefined> {
  const [pattern, newPattern] = parseArguments(text, 2, 2).words;
  if (splitPath(newPattern)[0]) throw new CommandError(`Invalid parameter - ${newPattern}`);
  const files = yield* expandPattern(dos, pattern);
  let failed = files.length === 0;
  for (const file of files) {
    const [directory, name] = splitPath(file);
    if (yield* errorOf(dos.rename(file, directory + applyPattern(newPattern, name)))) failed = true;
  }
  if (failed) throw new CommandError("Duplicate file name or file not found");
}
