// How a write is whole or absent: a file is written under another name, and then takes its place in one step.
import {
  chmodSync,
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  futimesSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  unlinkSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { hasCode, ifPossible, refused } from "./errors.js";
import { entryAt, type HostPath, siblingOf, stampOf } from "./paths.js";

/** The names of drafts and locks. A kill may leave one behind, and no guest sees them. */
export const WORKING_FILE = /\.realmode-\w+\.part$/;

export const OWNER_WRITE = 0o200;
const ANY_WRITE = 0o222;
const USUAL_MODE = 0o666;
const PERMISSIONS = 0o777;

/** A lock is held for one rename, so one of this age was left by a kill. */
const STALE_LOCK_MS = 2000;
/** On Windows a virus scanner or an indexer holds each new file for a moment, and a held file cannot be replaced. */
const PAUSES_FOR_WINDOWS_MS = [5, 20, 75, 200, 700];

const CHANGED = "something else has changed it during the run";

/** Asked just before a file is replaced. Whether it still holds what the writer has seen there. */
export type IsUnchanged = () => boolean;

export interface Finish {
  readonly modified?: Date;
  /** By default as the file that is replaced. */
  readonly readOnly?: boolean;
  /** Whether to wait until the content would outlast a power cut. By default, if it replaces a file. */
  readonly flush?: boolean;
}

export function workingName(): string {
  return `.realmode-${Math.random().toString(36).slice(2)}.part`;
}

export function withReadOnly(mode: number, readOnly: boolean): number {
  return readOnly ? mode & ~ANY_WRITE : mode | OWNER_WRITE;
}

function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

/** Repeats a call that Windows refuses while another program has the file open. */
export function patiently(call: () => void): void {
  for (const milliseconds of process.platform === "win32" ? PAUSES_FOR_WINDOWS_MS : []) {
    try {
      return call();
    } catch (error) {
      if (!hasCode(error, "EPERM", "EACCES", "EBUSY")) throw error;
      pause(milliseconds);
    }
  }
  call();
}

function tryLock(lock: HostPath): boolean {
  try {
    patiently(() => closeSync(openSync(lock, "wx")));
    return true;
  } catch (error) {
    if (!hasCode(error, "EEXIST")) throw error;
    const held = entryAt(lock);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_LOCK_MS) rmSync(lock, { force: true });
    return false;
  }
}

/** Replaces or removes a file only if it is unchanged, and keeps other runs from coming between the look and the act. */
export function ifUnchanged(path: HostPath, isUnchanged: IsUnchanged, act: () => void): void {
  const stamp = stampOf(path);
  if (!isUnchanged()) throw refused(CHANGED);
  const lock = siblingOf(path, ".realmode-lock.part");
  while (!tryLock(lock)) pause(1);
  try {
    if (stampOf(path) !== stamp) throw refused(CHANGED);
    act();
  } finally {
    ifPossible(() => unlinkSync(lock));
  }
}

/** Windows does not replace a read-only file. */
function renameOver(from: HostPath, to: HostPath): void {
  const old = process.platform === "win32" ? entryAt(to) : undefined;
  if (!old || old.mode & OWNER_WRITE) return patiently(() => renameSync(from, to));
  chmodSync(to, withReadOnly(old.mode, false));
  try {
    patiently(() => renameSync(from, to));
  } catch (error) {
    chmodSync(to, old.mode);
    throw error;
  }
}

/** A new file that has yet to take its place. Its methods throw the host's own errors. */
export class Draft {
  private path: HostPath;
  private descriptor: number | undefined;

  /** It lies next to `beside`, and gets the owner and the permissions of the file that it `replaces`. */
  constructor(
    beside: HostPath,
    private readonly replaces?: Stats,
  ) {
    if (replaces?.isFile() === false) throw refused("it is not a plain file");
    this.path = siblingOf(beside, workingName());
    this.descriptor = openSync(this.path, "wx", (replaces?.mode ?? USUAL_MODE) & PERMISSIONS);
  }

  /** A sealed draft with this content, or no file at all. */
  static of(bytes: Uint8Array | string, beside: HostPath, replaces?: Stats, finish?: Finish): Draft {
    const draft = new Draft(beside, replaces);
    try {
      draft.append(bytes);
      draft.seal(finish);
      return draft;
    } catch (error) {
      draft.discard();
      throw error;
    }
  }

  append(bytes: Uint8Array | string): void {
    writeFileSync(this.descriptor as number, bytes);
  }

  overwrite(bytes: Uint8Array, position: number): void {
    writeSync(this.descriptor as number, bytes, 0, bytes.length, position);
  }

  /** Ends the writing. */
  seal({ modified, readOnly, flush = this.replaces !== undefined }: Finish = {}): void {
    const { replaces } = this;
    const descriptor = this.descriptor as number;
    // Not every user and file system may set these, which is no reason to lose the content.
    if (modified) ifPossible(() => futimesSync(descriptor, modified, modified));
    if (replaces) ifPossible(() => fchownSync(descriptor, replaces.uid, replaces.gid));
    if (replaces || readOnly) {
      const mode = (replaces ?? (entryAt(this.path) as Stats)).mode & PERMISSIONS;
      ifPossible(() => fchmodSync(descriptor, readOnly === undefined ? mode : withReadOnly(mode, readOnly)));
    }
    if (flush) fsyncSync(descriptor);
    this.close();
  }

  /** Whether a plain file holds just what this does. */
  equals(path: HostPath): boolean {
    const other = entryAt(path);
    if (!other?.isFile() || other.size !== entryAt(this.path)?.size) return false;
    return ifPossible(() => readFileSync(path).equals(readFileSync(this.path))) ?? false;
  }

  /** Takes the place of whatever is at `target`. A link there is replaced, not followed. */
  place(target: HostPath, isUnchanged?: IsUnchanged): void {
    const rename = (): void => renameOver(this.path, target);
    if (isUnchanged) ifUnchanged(target, isUnchanged, rename);
    else rename();
    this.path = target;
  }

  discard(): void {
    ifPossible(() => this.close());
    ifPossible(() => unlinkSync(this.path));
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
