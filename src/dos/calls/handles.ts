import { encodeCp437 } from "../../base/cp437.js";
import type { FarPointer } from "../../bus/address.js";
import type { DosTimestamp } from "../../drives/drive.js";
import type { GuestTask } from "../../services/tasks.js";
import { DosCaller, inDsDx, Slot } from "./caller.js";
import { attempt, DISK_FULL, DosCallError, NOT_ENOUGH_MEMORY } from "./errors.js";

export const enum Handle {
  Input = 0,
  Output = 1,
  Error = 2,
}

export const enum Access {
  Read = 0,
  Write = 1,
  ReadWrite = 2,
}

export const enum SeekFrom {
  Start = 0,
  Current = 1,
  End = 2,
}

/** Bits of the word that `deviceInfo` returns. All but `Device` have these meanings only for a device. */
export const enum DeviceInfo {
  ConsoleInput = 0x01,
  ConsoleOutput = 0x02,
  /** Bytes pass as they are, Ctrl-Z and tabs included. */
  Raw = 0x20,
  Device = 0x80,
}

const LARGEST_FILE = 16 << 20;

/** The calls that open files and use their handles. */
export class HandleCalls extends DosCaller {
  /** Returns the handle. */
  *open(path: string, access: Access = Access.Read): GuestTask<number> {
    return (yield* this.onPath(path, { ah: 0x3d, al: access })).ax;
  }

  /** Creates or empties a file, and returns the handle. */
  *create(path: string, attributes = 0): GuestTask<number> {
    return (yield* this.onPath(path, { ah: 0x3c, cx: attributes })).ax;
  }

  /** Creates a file with an unused name in a directory, whose path ends with a backslash. */
  *createTemporary(directory: string): GuestTask<{ handle: number; path: string }> {
    const { ax } = yield* this.onPath(directory, { ah: 0x5a, cx: 0 });
    return { handle: ax, path: this.pathAt(Slot.Path) };
  }

  *close(handle: number): GuestTask {
    yield* this.checked({ ah: 0x3e, bx: handle });
  }

  /** Runs `use` and closes the handle, also if a call fails. */
  *closing<Result>(handle: number, use: GuestTask<Result>): GuestTask<Result> {
    try {
      return yield* use;
    } finally {
      yield* attempt(this.close(handle));
    }
  }

  /** Reads straight into guest memory, and returns the count. */
  *readInto(handle: number, buffer: FarPointer, count: number): GuestTask<number> {
    return (yield* this.checked({ ah: 0x3f, bx: handle, cx: count, ...inDsDx(buffer) })).ax;
  }

  /** Writes straight from guest memory, and returns the count. A count of 0 cuts the file. */
  *writeFrom(handle: number, buffer: FarPointer, count: number): GuestTask<number> {
    return (yield* this.checked({ ah: 0x40, bx: handle, cx: count, ...inDsDx(buffer) })).ax;
  }

  /** One read of at most the scratch buffer's size. From the console that is a line; empty means the end. */
  *readSome(handle: number, count = this.scratch.size): GuestTask<Uint8Array> {
    const wanted = Math.min(count, this.scratch.size);
    const received = yield* this.readInto(handle, this.scratch.pointer, wanted);
    return this.memory.readBytes(this.address(0), Math.min(received, wanted));
  }

  /** Reads `count` bytes, or fewer at the end of the file. */
  *read(handle: number, count: number): GuestTask<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let total = 0;
    while (total < count) {
      const chunk = yield* this.readSome(handle, count - total);
      if (chunk.length === 0) break;
      chunks.push(chunk);
      total += chunk.length;
    }
    const bytes = new Uint8Array(total);
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return bytes;
  }

  /** Returns the count, which is short if the disk is full or a device met Ctrl-Z. Text is written as CP437. */
  *write(handle: number, data: Uint8Array | string): GuestTask<number> {
    const bytes = typeof data === "string" ? encodeCp437(data) : data;
    let total = 0;
    while (total < bytes.length) {
      const chunk = bytes.subarray(total, total + this.scratch.size);
      this.memory.writeBytes(this.address(0), chunk);
      const written = yield* this.writeFrom(handle, this.scratch.pointer, chunk.length);
      total += Math.min(written, chunk.length);
      if (written < chunk.length) break;
    }
    return total;
  }

  /** Returns the new position. */
  *seek(handle: number, distance: number, from: SeekFrom = SeekFrom.Start): GuestTask<number> {
    const { ax, dx } = yield* this.checked({ ah: 0x42, al: from, bx: handle, cx: distance >>> 16, dx: distance });
    return dx * 0x10000 + ax;
  }

  /** A file of more than `limit` bytes fails with error 8. */
  *readFile(path: string, limit = LARGEST_FILE): GuestTask<Uint8Array> {
    const handle = yield* this.open(path);
    const bytes = yield* this.closing(handle, this.read(handle, limit + 1));
    if (bytes.length > limit) throw new DosCallError(NOT_ENOUGH_MEMORY);
    return bytes;
  }

  /** A full disk fails with error 39. */
  *writeFile(path: string, data: Uint8Array | string): GuestTask {
    const bytes = typeof data === "string" ? encodeCp437(data) : data;
    const handle = yield* this.create(path);
    if ((yield* this.closing(handle, this.write(handle, bytes))) < bytes.length) throw new DosCallError(DISK_FULL);
  }

  *deviceInfo(handle: number): GuestTask<number> {
    return (yield* this.checked({ ax: 0x4400, bx: handle })).dx;
  }

  *setDeviceInfo(handle: number, info: number): GuestTask {
    yield* this.checked({ ax: 0x4401, bx: handle, dx: info });
  }

  *modified(handle: number): GuestTask<DosTimestamp> {
    const { cx, dx } = yield* this.checked({ ax: 0x5700, bx: handle });
    return dx * 0x10000 + cx;
  }

  *setModified(handle: number, modified: DosTimestamp): GuestTask {
    yield* this.checked({ ax: 0x5701, bx: handle, cx: modified & 0xffff, dx: modified >>> 16 });
  }
}
