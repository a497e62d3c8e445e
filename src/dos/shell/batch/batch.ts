import type { GuestTask } from "../../../services/tasks.js";
import { attempt, type DosCalls } from "../../calls.js";
import { encodingOf } from "../../../base/text-file.js";
import { labelKey, lineAt } from "./text.js";
import type { Environment } from "../environment.js";
import { CommandError, LINE_TOO_LONG } from "../messages.js";
import type { Session } from "../session.js";
import type { BatchContext } from "../state.js";
import { splitWords } from "../syntax.js";

const USUAL_LINE_BYTES = 256;
const MOST_LINE_BYTES = 0x8000;
const LONGEST_MARK = 3;
const MOST_INSERTED = 4096;
const FILE_MISSING = "Batch file missing";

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
  throw new CommandError(FILE_MISSING);
}

/** Starts a batch file. Unless it is `called`, it takes the place of the one that is running. */
export function* startBatch(shell: Session, path: string, name: string, tail: string, called: boolean): GuestTask {
  const { dos, state } = shell;
  const handle = yield* dos.open(path);
  const { encoding, start } = encodingOf(yield* dos.closing(handle, dos.read(handle, LONGEST_MARK)));
  const replaced = called ? undefined : shell.batch;
  if (replaced) {
    const position = state.frames.indexOf(replaced);
    state.frames = state.frames.filter(({ kind }, at) => at < position || (at > position && kind !== "for"));
  }
  shell.push({
    kind: "batch",
    path,
    encoding,
    offset: start,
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

export function goToLabel(shell: Session, batch: BatchContext, label: string): void {
  const labels = shell.labels.of(batch.path, batch.encoding);
  const offset = labels?.get(labelKey(label));
  if (offset === undefined) {
    shell.abandonWork(batch);
    throw new CommandError(labels ? "Label not found" : FILE_MISSING);
  }
  batch.offset = offset;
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
