import { encodeCp437 } from "../../../base/cp437.js";
import type { GuestTask } from "../../../services/tasks.js";
import { Access, attempt, errorOf, SeekFrom, type DosCalls } from "../../calls.js";
import { Ascii } from "../../kernel/console/ascii.js";
import { applyPattern, expandPattern, filePattern, hasWildcard, isDirectory } from "../files/paths.js";
import { joinPath, splitName, splitPath } from "../files/paths.js";
import { copyFile, createCopy, type Destination, pour, writeWhole } from "../files/transfer.js";
import {
  CommandError,
  failureMessage,
  FILE_NOT_FOUND,
  ONTO_ITSELF,
  PARAMETER_MISSING,
  WOULD_BE_LOST,
} from "../messages.js";
import type { Session } from "../session.js";
import type { Question, Reply } from "../state.js";
import { unquote, upperCase } from "../syntax.js";

interface Operand {
  readonly path: string;
  /** As /A or /B has it; undefined if neither was given. */
  asText: boolean | undefined;
}

interface Source extends Operand {
  /** For the console: what was typed, up to the Ctrl-Z. */
  typed?: string;
}

interface CopyRequest {
  readonly sources: Operand[];
  readonly target: Operand | undefined;
  /** Whether there was a plus sign. */
  readonly joined: boolean;
}

const TOKEN = /"[^"]*"|\+|,,|\/[^ \t,;=/+]*|[^ \t,;=/+]+/g;
const END_OF_TEXT = "\x1a";
const MOST_TYPED = 16 << 20;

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

function* matchingFiles(dos: DosCalls, operands: readonly Operand[]): GuestTask<Source[]> {
  const sources: Source[] = [];
  for (const { path, asText } of operands) {
    for (const file of yield* expandPattern(dos, yield* filePattern(dos, path))) sources.push({ path: file, asText });
  }
  if (sources.length === 0) throw new CommandError(`${FILE_NOT_FOUND} - ${operands[0].path}`);
  return sources;
}

function isConsole({ path }: Source): boolean {
  return splitName(splitPath(path)[1])[0] === "CON";
}

function* append(dos: DosCalls, { path, asText = true, typed }: Source, to: Destination): GuestTask {
  if (typed !== undefined) return yield* writeWhole(dos, to.handle, encodeCp437(typed));
  const from = yield* dos.open(path);
  yield* dos.closing(from, pour(dos, from, to, asText));
}

/** Joined files are text unless /B says otherwise. */
function* appendAll({ dos }: Session, sources: Source[], to: Destination, { asText = true }: Operand): GuestTask {
  for (const source of sources) yield* append(dos, source, to);
  if (to.isDevice) return;
  if (asText) yield* writeWhole(dos, to.handle, Uint8Array.of(Ascii.CtrlZ));
  // Cuts off what lay behind a Ctrl-Z, and gives the file a new time even if nothing was added.
  yield* dos.writeFrom(to.handle, 0, 0);
}

/** Adds to the first source itself. Text is added in place of its Ctrl-Z. */
function* extend(shell: Session, [first, ...others]: Source[], target: Operand): GuestTask {
  const { dos } = shell;
  const old = first.asText === false ? undefined : yield* dos.readFile(first.path);
  const mark = old?.indexOf(Ascii.CtrlZ) ?? -1;
  const handle = yield* attempt(dos.open(target.path, Access.ReadWrite));
  if (handle === undefined) throw new CommandError(`File creation error - ${target.path}`);

  function* addOrUndo(handle: number): GuestTask {
    const start = yield* mark < 0 ? dos.seek(handle, 0, SeekFrom.End) : dos.seek(handle, mark);
    try {
      yield* appendAll(shell, others, { handle, isDevice: false, takesText: false }, target);
    } catch (error) {
      yield* dos.seek(handle, start);
      if (old) yield* errorOf(dos.write(handle, old.subarray(start)));
      yield* errorOf(dos.writeFrom(handle, 0, 0));
      throw error;
    }
  }
  yield* dos.closing(handle, addOrUndo(handle));
}

/** A pattern may take in the target, which is then left out. After a plus sign, the target may only come first. */
function sourcesToJoin({ files }: Session, sources: Source[], target: Operand, joined: boolean): Source[] {
  const usable = sources.filter(({ path }, index) => (joined && index === 0) || !files.isSameFile(path, target.path));
  if (joined && usable.length < sources.length) throw new CommandError(WOULD_BE_LOST);
  if (usable.length === 0) throw new CommandError(ONTO_ITSELF);
  return usable;
}

/** A source that the search misses, as on a failing drive, is passed over. If it is the target too, it would be lost. */
function checkTargetWasFound({ files }: Session, operands: Operand[], sources: Source[], target: Operand): void {
  const isTarget = ({ path }: Operand): boolean => !hasWildcard(path) && files.isSameFile(path, target.path);
  if (operands.some(isTarget) && !sources.some(isTarget)) throw new CommandError(WOULD_BE_LOST);
}

function* concatenate(shell: Session, sources: Source[], target: Operand): GuestTask {
  if (shell.files.isSameFile(sources[0].path, target.path)) return yield* extend(shell, sources, target);
  yield* createCopy(shell.dos, target.path, target.asText === false, (to) => appendAll(shell, sources, to, target));
}

function* copyOne(shell: Session, source: Source, { path, asText }: Operand): GuestTask {
  const binaryDevice = asText === false;
  if (source.typed === undefined) yield* copyFile(shell, source.path, path, { asText: source.asText, binaryDevice });
  else yield* createCopy(shell.dos, path, binaryDevice, (to) => append(shell.dos, source, to));
}

/**
 * As in MS-DOS 4.0's FLSHFIL (COPYPR1.ASM), the console is read before the target is touched, so Ctrl-C leaves that as
 * it was. `typed` holds the text of each time that it has been read to its end.
 */
function* copyAll(
  shell: Session,
  { sources: operands, target, joined }: CopyRequest,
  typed: string[],
  tally: { count: number },
): GuestTask<Question | undefined> {
  const { dos } = shell;
  let sources = yield* matchingFiles(dos, operands);
  const given = target?.path ?? "";
  const [directory, pattern] = splitPath((yield* isDirectory(dos, given)) ? joinPath(given, "*.*") : given);
  const targetOf = (source: Source): Operand => ({
    path: directory + applyPattern(pattern, splitPath(source.path)[1]),
    asText: (target ?? source).asText,
  });
  const whole = joined || (sources.length > 1 && !hasWildcard(pattern)) ? targetOf(sources[0]) : undefined;
  if (whole) checkTargetWasFound(shell, operands, sources, whole);
  if (whole) sources = sourcesToJoin(shell, sources, whole, joined);
  if (whole && typed.length === 0) for (const { path } of sources) yield* shell.printLine(path);

  for (const [index, source] of sources.filter(isConsole).entries()) {
    if (index === typed.length) return { wants: "console", memo: [...typed, ""] };
    source.typed = typed[index];
  }
  if (whole) {
    yield* concatenate(shell, sources, whole);
    tally.count++;
    return undefined;
  }
  const several = hasWildcard(yield* filePattern(dos, operands[0].path));
  for (const source of sources) {
    if (several) yield* shell.printLine(source.path);
    yield* copyOne(shell, source, targetOf(source));
    tally.count++;
  }
  return undefined;
}

/** Adds what was typed to the end of the memo, and says whether more is to come. */
function collect({ text, memo }: Reply): boolean {
  const [part] = text.split(END_OF_TEXT, 1);
  memo[memo.length - 1] += part;
  if (memo[memo.length - 1].length > MOST_TYPED) throw new CommandError("Insufficient memory");
  return text !== "" && part === text;
}

export function* copy(shell: Session, text: string, reply?: Reply): GuestTask<Question | undefined> {
  if (reply && collect(reply)) return { wants: "console", memo: reply.memo };
  const request = parseCopy(text);
  const tally = { count: 0 };
  try {
    const question = yield* copyAll(shell, request, reply?.memo ?? [], tally);
    if (question) return question;
  } catch (error) {
    yield* shell.complain(failureMessage(error));
  }
  return yield* shell.printLine(`${String(tally.count).padStart(9)} file(s) copied`);
}
