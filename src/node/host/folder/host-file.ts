import { closeSync, fstatSync, ftruncateSync, futimesSync, readSync, writeSync } from "node:fs";
import type { Allowance } from "../../../drives/allowance.js";
import type { DosTimestamp, DriveFile } from "../../../drives/drive.js";
import { dateFromTimestamp } from "../../../drives/timestamp.js";
import { forGuest, hasCode, ifPossible } from "../errors.js";

export const MAX_FILE_BYTES = 0xffff_ffff;
const DISK_FULL = ["ENOSPC", "EDQUOT", "EFBIG"];
const CLOSED = -1;

export class HostFile implements DriveFile {
  constructor(
    private descriptor: number,
    private readonly allowance: Allowance,
    private readonly onWrite: () => void,
    private readonly onClose: (file: HostFile) => void,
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
    if (written > 0) this.allowance.bytes -= Math.max(0, position + written - size);
    this.onWrite();
    return written;
  }

  resize(size: number): void {
    const oldSize = this.size;
    if (size > this.allowance.largestSize(oldSize)) return;
    forGuest(() => ftruncateSync(this.descriptor, size));
    this.allowance.bytes -= size - oldSize;
    this.onWrite();
  }

  setModified(modified: DosTimestamp): void {
    // Only a file's owner may set its time, and that is no reason to fail a write.
    const time = dateFromTimestamp(modified);
    ifPossible(() => futimesSync(this.descriptor, time, time));
  }

  close(): void {
    if (this.descriptor === CLOSED) return;
    ifPossible(() => closeSync(this.descriptor));
    this.descriptor = CLOSED;
    this.onClose(this);
  }
}
