import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import type { GuestTask } from "../../services/tasks.js";
import { attempt, type DosCalls } from "../calls.js";
import { Ascii } from "../kernel/console/ascii.js";
import type { Environment } from "./environment.js";
import { CommandError, LINE_TOO_LONG } from "./messages.js";
import type { Session } from "./session.js";
import type { BatchEncoding, BatchContext } from "./state.js";
import { firstWord, skipDelimiters, splitWords, upperCase } from "./syntax.js";

const USUAL_LINE_BYTES = 256;
const MOST_LINE_BYTES = 0x8000;
const MOST_FILE_BYTES = 1 << 24;
const MOST_INSERTED = 4096;
const SIGNIFICANT_LABEL_LENGTH = 8;

const BYTE_ORDER_MARKS: Readonly<Record<BatchEncoding, readonly number[]>> = {
  "utf-8": [0xef, 0xbb, 0xbf],
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
  cp437: [],
};

interface Line {
  readonly text: string;
  /** Where the next line starts. A Ctrl-Z is never passed. */
  readonly end: number;
}

/** Undefined at the end of the text. Lines end with CR, LF or both. */
function lineAt(bytes: Uint8Array, start: number, encoding: BatchEncoding): Line | undefined {
  const width = encoding.startsWith("utf-16") ? 2 : 1;
  const unit = (at: number): number => {
    if (at + width > bytes.length) return Ascii.CtrlZ;
    if (width === 1) return bytes[at];
    return encoding === "utf-16le" ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
  };
  if (unit(start) === Ascii.CtrlZ) return undefined;
  let end = start;
  while (![Ascii.Return, Ascii.LineFeed, Ascii.CtrlZ].includes(unit(end))) end += width;
  const raw = bytes.subarray(start, end);
  if (unit(end) === Ascii.Return) end += width;
  if (unit(end) === Ascii.LineFeed) end += width;
  const cp437 = encoding === "cp437" ? raw : encodeCp437(new TextDecoder(encoding).decode(raw).normalize());
  return { text: decodeCp437(cp437).replaceAll("\0", ""), end };
}

function* readAt(dos: DosCalls, handle: number, offset: number, count: number): GuestTask<Uint8Array> {
  yield* dos.seek(handle, offset);
  return yield* dos.read(handle, count);
}

/** The file is opened afresh each time, as in MS-DOS: it takes no handle from children, and they may rewrite it. */
function* readPart(shell: Session, batch: BatchContext, offset: number, count: number): GuestTask<Uint8Array> {
  const { dos } = shell;
  const handle = yield* attempt(dos.open(batch.path));
  const bytes =
    handle === undefined ? undefined : yield* attempt(dos.closing(handle, readAt(dos, handle, offset, count)));
  if (bytes) return bytes;
  shell.abandonWork(batch);
  throw new CommandError("Batch file missing");
}

/** Starts a batch file. Unless it is `called`, it takes the place of the one that is running. */
export function* startBatch(shell: Session, path: string, name: string, tail: string, called: boolean): GuestTask {
  const { dos, state } = shell;
  const handle = yield* dos.open(path);
  const head = yield* dos.closing(handle, dos.read(handle, 3));
  const encodings = Object.keys(BYTE_ORDER_MARKS) as BatchEncoding[];
  const encoding = encodings.find((it) => BYTE_ORDER_MARKS[it].every((byte, at) => head[at] === byte)) ?? "cp437";
  const replaced = called ? undefined : shell.batch;
  if (replaced) {
    const position = state.frames.indexOf(replaced);
    state.frames = state.frames.filter(({ kind }, at) => at < position || (at > position && kind !== "for"));
  }
  shell.push({
    kind: "batch",
    path,
    encoding,
    offset: BYTE_ORDER_MARKS[encoding].length,
    parameters: [name, ...splitWords(tail)],
    callerEcho: replaced?.callerEcho ?? state.echo,
  });
}

/** Undefined at the end of the file. */
export function* readBatchLine(shell: Session, batch: BatchContext): GuestTask<string | undefined> {
  for (const count of [USUAL_LINE_BYTES, MOST_LINE_BYTES]) {
    const line = lineAt(yield* readPart(shell, batch, batch.offset, count), 0, batch.encoding);
    if (!line) return undefined;
    if (line.end < count) {
      batch.offset += line.end;
      return line.text;
    }
  }
  shell.abandonWork(batch);
  throw new CommandError(`Line too long in ${batch.path}`);
}

function labelKey(text: string): string {
  const [word] = firstWord(skipDelimiters(text).replace(/^:/, ""));
  return upperCase(word.slice(0, SIGNIFICANT_LABEL_LENGTH));
}

export function isLabel(line: string): boolean {
  return skipDelimiters(line).startsWith(":");
}

export function* goToLabel(shell: Session, batch: BatchContext, label: string): GuestTask {
  const bytes = yield* readPart(shell, batch, 0, MOST_FILE_BYTES);
  const wanted = labelKey(label);
  let line = lineAt(bytes, BYTE_ORDER_MARKS[batch.encoding].length, batch.encoding);
  while (line && !(isLabel(line.text) && labelKey(line.text) === wanted)) {
    line = lineAt(bytes, line.end, batch.encoding);
  }
  if (line && wanted) {
    batch.offset = line.end;
  } else {
    shell.abandonWork(batch);
    throw new CommandError("Label not found");
  }
}

/** Like `replace`, but a line that is fed back into itself cannot grow without end. */
function substitute(line: string, pattern: RegExp, valueOf: (whole: string, name: string) => string): string {
  let inserted = 0;
  return line.replace(pattern, (whole, name: string) => {
    const value = valueOf(whole, name);
    inserted += value.length;
    if (inserted > MOST_INSERTED) throw new CommandError(LINE_TOO_LONG);
    return value;
  });
}

/** A percent sign that stands alone is dropped. */
export function expandBatchLine(line: string, batch: BatchContext, environment: Environment): string {
  return substitute(line, /%(%|\d|[^%]+%|)/g, (_, name) => {
    if (name === "%" || name === "") return name;
    return (name.endsWith("%") ? environment.get(name.slice(0, -1)) : batch.parameters[Number(name)]) ?? "";
  });
}

/** Outside batch files only variables that exist are replaced, so a percent sign needs no doubling. */
export function expandTypedLine(line: string, environment: Environment): string {
  return substitute(line, /%([^%\s]+)%/g, (whole, name) => environment.get(name) ?? whole);
}
