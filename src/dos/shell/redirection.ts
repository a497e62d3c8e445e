import { linear, linearOf } from "../../bus/address.js";
import type { GuestTask } from "../../services/tasks.js";
import { Access, attempt, DosCallError, Handle, SeekFrom, type DosCalls } from "../calls.js";
import { Ascii } from "../kernel/console/ascii.js";
import { Fault } from "../kernel/errors.js";
import { Psp } from "../kernel/layout.js";
import { CommandError, DISK_FULL, PIPE_FAILED, WOULD_BE_LOST } from "./messages.js";
import { joinPath, splitPath } from "./files/paths.js";
import type { Session } from "./session.js";
import type { PipeContext, RedirectionContext } from "./state.js";
import type { SimpleCommand } from "./syntax.js";
import { isDevice } from "./files/transfer.js";

const CLOSED = 0xff;
const FIRST_FREE_HANDLE = 5;
const HANDLE_COUNT = 20;

function entryAddress({ memory, psp }: Session, handle: number): number {
  return linearOf(memory.read32(linear(psp, Psp.HandlesPointer))) + handle;
}

/** Edits the handle table, as MS-DOS's shell does: a duplicate of the old handle would be inherited by the child. */
function displace(shell: Session, handle: Handle, opened: number): void {
  const { memory } = shell;
  const entry = handle === opened ? CLOSED : memory.read8(entryAddress(shell, handle));
  const replacement = memory.read8(entryAddress(shell, opened));
  memory.write8(entryAddress(shell, opened), CLOSED);
  memory.write8(entryAddress(shell, handle), replacement);
  shell.push({ kind: "redirection", handle, entry });
}

function* openForAppending(dos: DosCalls, path: string): GuestTask<number> {
  let handle: number;
  try {
    handle = yield* dos.open(path, Access.ReadWrite);
  } catch (error) {
    // A file that is there but does not open must not be emptied.
    if (error instanceof DosCallError && error.code === Fault.FileNotFound) return yield* dos.create(path);
    throw error;
  }
  if (yield* isDevice(dos, handle)) return handle;
  const size = yield* dos.seek(handle, 0, SeekFrom.End);
  if (size > 0) {
    yield* dos.seek(handle, size - 1);
    if ((yield* dos.readSome(handle, 1))[0] === Ascii.CtrlZ) yield* dos.seek(handle, size - 1);
  }
  return handle;
}

/** Puts a command's redirections in force, and pushes the frames that undo them. */
export function* redirect(shell: Session, { input, output, append }: SimpleCommand): GuestTask {
  const { dos } = shell;
  if (input !== null) displace(shell, Handle.Input, yield* dos.open(input));
  if (output === null) return;
  if (input !== null && !append && shell.files.isSameFile(input, output)) throw new CommandError(WOULD_BE_LOST);
  const handle = yield* attempt(append ? openForAppending(dos, output) : dos.create(output));
  if (handle === undefined) throw new CommandError("File creation error");
  displace(shell, Handle.Output, handle);
}

/** Few programs check what they print, so it is the shell that tells of a full disk. */
export function* undoRedirection(shell: Session, { handle, entry }: RedirectionContext): GuestTask {
  const hasOverflowed = shell.files.hasOverflowed(handle);
  yield* attempt(shell.dos.close(handle));
  shell.memory.write8(entryAddress(shell, handle), entry);
  if (hasOverflowed) throw new CommandError(breakPipe(shell) ? PIPE_FAILED : DISK_FULL);
}

/** Drops the commands that would read the output just written, and says whether there were any. */
function breakPipe({ state }: Session): boolean {
  const frame = state.frames.findLast(({ kind }) => kind !== "redirection");
  return frame?.kind === "pipe" && frame.commands.splice(0).length > 0;
}

/** Closes the files of a command that Ctrl-C has cut short. */
export function* closeStrayHandles(shell: Session): GuestTask {
  for (let handle = FIRST_FREE_HANDLE; handle < HANDLE_COUNT; handle++) {
    if (shell.memory.read8(entryAddress(shell, handle)) !== CLOSED) yield* attempt(shell.dos.close(handle));
  }
}

function* createPipeFile({ dos, environment }: Session): GuestTask<string> {
  const [shellDirectory] = splitPath(environment.get("COMSPEC") ?? "");
  for (const directory of [environment.get("TEMP"), shellDirectory, "."]) {
    const full = directory ? yield* attempt(dos.fullPath(directory)) : undefined;
    const file = full ? yield* attempt(dos.createTemporary(joinPath(full, ""))) : undefined;
    if (!file) continue;
    yield* dos.close(file.handle);
    return file.path;
  }
  throw new CommandError(PIPE_FAILED);
}

/** The next command of a pipeline, joined to its neighbours by temporary files. */
export function* nextInPipe(shell: Session, pipe: PipeContext): GuestTask<SimpleCommand> {
  const [command, ...later] = pipe.commands;
  pipe.commands = [];
  const input = command.input ?? pipe.files.at(-1) ?? null;
  if (later.length === 0) return { ...command, input };
  const file = yield* createPipeFile(shell);
  pipe.files.push(file);
  pipe.commands = later;
  return { ...command, input, output: command.output ?? file };
}
