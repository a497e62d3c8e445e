import { closeSync, fstatSync, ftruncateSync, futimesSync, readSync, writeSync } from "node:fs";
import type { Allowance } from "../../../drives/allowance.js";
import type { DosTimestamp, DriveFile } from "../../../drives/drive.js";
import { dateFromTimestamp } from "../../../drives/timestamp.js";
import { forGuest, hasCode, ifPossible, succeeds } from "../errors.js";

export const MAX_FILE_BYTES = 0xffff_ffff;
const DISK_FULL = ["ENOSPC", "EDQUOT", "EFBIG"];
const CLOSED = -1;

/** What the drive is told of an open file. */
export interface FileWatcher {
  written(): void;
  /** The host has not stored what the drive had room for. */
  lost(reason: string): void;
  closed(file: HostFile): void;
}

export class HostFile implements DriveFile {
  constructor(
    private descriptor: number,
    private readonly allowance: Allowance,
    private readonly watcher: FileWatcher,
  ) {}

  get size(): number {
    return Math.min(forGuest(() => fstatSync(this.descriptor)).size, MAX_FILE_BYTES);
  }

  read(position: number, into: Uint8Array): number {
    return forGuest(() => readSync(this.descriptor, into, 0, into.length, position));
  }

  write(position: number, bytes: Uint8Array): number {
    const { size } = this;
    const count = this.allowance.fit(size, position, bytes.length);
    const written = forGuest(() => {
      try {
        return writeSync(this.descriptor, bytes, 0, count, position);
      } catch (error) {
        if (hasCode(error, ...DISK_FULL)) return 0;
        throw error;
      }
    });
    if (written < count) this.watcher.lost("the host has no room for it");
    if (written > 0) this.allowance.bytes -= Math.max(0, position + written - size);
    this.watcher.written();
    return written;
  }

  resize(size: number): void {
    const oldSize = this.size;
    if (size > this.allowance.largestSize(oldSize)) return;
    forGuest(() => ftruncateSync(this.descriptor, size));
    this.allowance.bytes -= size - oldSize;
    this.watcher.written();
  }

  setModified(modified: DosTimestamp): void {
    // Only a file's owner may set its time, and that is no reason to fail a write.
    const time = dateFromTimestamp(modified);
    ifPossible(() => futimesSync(this.descriptor, time, time));
  }

  close(): void {
    if (this.descriptor === CLOSED) return;
    // A network file system may tell of a failed write only now.
    if (!succeeds(() => closeSync(this.descriptor))) this.watcher.lost("the host failed to close it");
    this.descriptor = CLOSED;
    this.watcher.closed(this);
  }
}
