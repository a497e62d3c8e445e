import type { GuestTask } from "../../../services/tasks.js";
import { Access, attempt, SeekFrom, type DosCalls } from "../../calls.js";
import { Ascii } from "../../kernel/console/ascii.js";
import { CommandError, failureMessage, FILE_NOT_FOUND, PARAMETER_MISSING } from "../messages.js";
import {
  applyPattern,
  expandPattern,
  filePattern,
  hasWildcard,
  isDirectory,
  joinPath,
  splitPath,
} from "../files/paths.js";
import type { Session } from "../session.js";
import { unquote, upperCase } from "../syntax.js";
import { copyFile, isDevice, isSameFile, transfer } from "../files/transfer.js";

interface Operand {
  readonly path: string;
  /** As /A or /B has it; undefined if neither was given. */
  asText: boolean | undefined;
}

interface CopyRequest {
  readonly sources: Operand[];
  readonly target: Operand | undefined;
  /** Whether there was a plus sign. */
  readonly joined: boolean;
}

const TOKEN = /"[^"]*"|\+|,,|\/[^ \t,;=/+]*|[^ \t,;=/+]+/g;

/** /A and /B hold for the name before them and for all that follow. */
function parseCopy(text: string): CopyRequest {
  const sources: Operand[] = [];
  let target: Operand | undefined;
  let asText: boolean | undefined;
  let joined = false;
  let expectsSource = true;
  for (const token of upperCase(text).match(TOKEN) ?? []) {
    if (token === "/A" || token === "/B") {
      asText = token === "/A";
      const latest = target ?? sources.at(-1);
      if (latest) latest.asText = asText;
    } else if (token.startsWith("/")) {
      if (!/^\/(V|-?Y)$/.test(token)) throw new CommandError(`Invalid switch - ${token}`);
    } else if (token === "+" || token === ",,") {
      joined ||= token === "+";
      expectsSource = token === "+";
    } else {
      const operand = { path: unquote(token).replace(/(?<=..):$/, ""), asText };
      if (target) throw new CommandError(`Too many parameters - ${token}`);
      if (expectsSource) sources.push(operand);
      else target = operand;
      expectsSource = false;
    }
  }
  if (sources.length === 0) throw new CommandError(PARAMETER_MISSING);
  return { sources, target, joined };
}

function* matchingFiles(dos: DosCalls, { path, asText }: Operand): GuestTask<Operand[]> {
  const files = yield* expandPattern(dos, yield* filePattern(dos, path));
  return files.map((file) => ({ path: file, asText }));
}

/** Text is added in place of the file's Ctrl-Z. */
function* seekToEnd(dos: DosCalls, handle: number, { path, asText }: Operand): GuestTask {
  const end = asText === false ? -1 : (yield* dos.readFile(path)).indexOf(Ascii.CtrlZ);
  yield* end < 0 ? dos.seek(handle, 0, SeekFrom.End) : dos.seek(handle, end);
}

function* appendAll(shell: Session, files: Operand[], to: number, target: Operand, extending: boolean): GuestTask {
  const { dos } = shell;
  for (const [index, file] of files.entries()) {
    yield* shell.printLine(file.path);
    if (index === 0 && extending) {
      yield* seekToEnd(dos, to, file);
    } else {
      const from = yield* dos.open(file.path);
      yield* dos.closing(from, transfer(dos, from, to, (file.asText ?? true) || (yield* isDevice(dos, from))));
    }
  }
  if (yield* isDevice(dos, to)) return;
  if (target.asText ?? true) yield* dos.write(to, Uint8Array.of(Ascii.CtrlZ));
  // Cuts off what lay behind a Ctrl-Z, and gives the file a new time even if nothing was added.
  yield* dos.writeFrom(to, 0, 0);
}

/** Joined files are text unless /B says otherwise. */
function* concatenate(shell: Session, sources: Operand[], target: Operand, joined: boolean): GuestTask {
  const { dos } = shell;
  const extending = joined && (yield* isSameFile(dos, sources[0].path, target.path));
  const files = extending ? [sources[0]] : [];
  for (const source of sources.slice(files.length)) {
    if (!(yield* isSameFile(dos, source.path, target.path))) files.push(source);
    else if (joined) throw new CommandError("Content of destination would be lost before copy");
  }
  if (files.length === 0) throw new CommandError("File cannot be copied onto itself");
  const to = yield* attempt(extending ? dos.open(target.path, Access.ReadWrite) : dos.create(target.path));
  if (to === undefined) throw new CommandError(`File creation error - ${target.path}`);
  yield* dos.closing(to, appendAll(shell, files, to, target, extending));
}

function* copyAll(shell: Session, { sources, target, joined }: CopyRequest, tally: { count: number }): GuestTask {
  const { dos } = shell;
  let files: Operand[] = [];
  for (const source of sources) files = files.concat(yield* matchingFiles(dos, source));
  if (files.length === 0) throw new CommandError(`${FILE_NOT_FOUND} - ${sources[0].path}`);
  const several = hasWildcard(yield* filePattern(dos, sources[0].path));
  const given = target?.path ?? "";
  const [directory, pattern] = splitPath((yield* isDirectory(dos, given)) ? joinPath(given, "*.*") : given);
  const targetOf = (file: Operand): string => directory + applyPattern(pattern, splitPath(file.path)[1]);
  if (joined || (files.length > 1 && !hasWildcard(pattern))) {
    yield* concatenate(shell, files, { path: targetOf(files[0]), asText: (target ?? files[0]).asText }, joined);
    tally.count++;
    return;
  }
  for (const file of files) {
    if (several) yield* shell.printLine(file.path);
    yield* copyFile(dos, file.path, targetOf(file), file.asText);
    tally.count++;
  }
}

export function* copy(shell: Session, text: string): GuestTask<undefined> {
  const request = parseCopy(text);
  const tally = { count: 0 };
  try {
    yield* copyAll(shell, request, tally);
  } catch (error) {
    yield* shell.complain(failureMessage(error));
  }
  yield* shell.printLine(`${String(tally.count).padStart(9)} file(s) copied`);
}
