import { decodeCp437, encodeCp437 } from "../base/cp437.js";
import { farPointer, linear, linearOf, offsetOf, segmentOf, type FarPointer } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import { Flag } from "../cpu/cpu.js";
import type { DosTimestamp, DriveEntry } from "../drives/drive.js";
import { callInterrupt, type GuestTask, type RegisterInputs, type RegisterValues } from "../services/tasks.js";
import { Ascii } from "./kernel/console/ascii.js";

export const DOS_VECTOR = 0x21;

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

/** An INT 21h call came back with the carry flag set. */
export class DosCallError extends Error {
  override name = "DosCallError";

  constructor(readonly code: number) {
    super(`DOS error ${code}`);
  }
}

/** Guest memory that the calls may overwrite: at least `SMALLEST_SCRATCH` bytes, all in one segment. */
export interface Scratch {
  readonly pointer: FarPointer;
  readonly size: number;
}

export const SMALLEST_SCRATCH = 512;

const PATH_SIZE = 128;
const LONGEST_TAIL = 126;
const FCB_SIZE = 40;
const PATH_NOT_FOUND = 3;
const NOT_ENOUGH_MEMORY = 8;
const DISK_FULL = 39;
const LARGEST_FILE = 16 << 20;
const MOST_MATCHES = 0x10000;
const SKIP_SEPARATORS = 0x01;
const INVALID_DRIVE = 0xffff;

/** Where the arguments of a call lie in the scratch buffer. */
const enum Slot {
  Path = 0,
  Second = Path + PATH_SIZE,
  FirstFcb = Second + PATH_SIZE,
  SecondFcb = FirstFcb + FCB_SIZE,
  ExecBlock = SecondFcb + FCB_SIZE,
}

const enum FindRecord {
  Attributes = 0x15,
  Modified = 0x16,
  Size = 0x1a,
  Name = 0x1e,
  NameSize = 13,
}

/** Runs a task, and gives undefined if one of its DOS calls fails. */
export function* attempt<Result>(task: GuestTask<Result>): GuestTask<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof DosCallError) return undefined;
    throw error;
  }
}

/** Runs a task, and gives 0 or the error code of the DOS call that failed. */
export function* errorOf(task: GuestTask<unknown>): GuestTask<number> {
  try {
    yield* task;
    return 0;
  } catch (error) {
    if (error instanceof DosCallError) return error.code;
    throw error;
  }
}

/**
 * Real INT 21h calls from host code, so they work on any DOS and resident programs see them. A call that fails throws
 * `DosCallError`, which must not escape the task: see `attempt` and `errorOf`. Drives count from 0 for A:.
 */
export class DosCalls {
  constructor(
    private readonly memory: Memory,
    private readonly scratch: Scratch,
  ) {}

  /** Any function, without regard to the carry flag. */
  *call(inputs: RegisterInputs): GuestTask<RegisterValues> {
    return yield* callInterrupt(DOS_VECTOR, inputs);
  }

  /** Any function that reports failure in the carry flag. */
  *checked(inputs: RegisterInputs): GuestTask<RegisterValues> {
    const result = yield* this.call(inputs);
    if (result.flags & Flag.Carry) throw new DosCallError(result.ax);
    return result;
  }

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

  *delete(path: string): GuestTask {
    yield* this.onPath(path, { ah: 0x41 });
  }

  *rename(from: string, to: string): GuestTask {
    yield* this.onPath(from, { ah: 0x56, ...inEsDi(this.putPath(Slot.Second, to)) });
  }

  *attributes(path: string): GuestTask<number> {
    return (yield* this.onPath(path, { ax: 0x4300 })).cx;
  }

  *setAttributes(path: string, attributes: number): GuestTask {
    yield* this.onPath(path, { ax: 0x4301, cx: attributes });
  }

  /** Every match of a pattern; none if the search fails. The caller's transfer address is kept. */
  *find(pattern: string, attributes = 0): GuestTask<DriveEntry[]> {
    const { es, bx } = yield* this.call({ ah: 0x2f });
    yield* this.call({ ah: 0x1a, ...inDsDx(this.pointer(Slot.Second)) });
    const matches: DriveEntry[] = [];
    let error = yield* errorOf(this.onPath(pattern, { ah: 0x4e, cx: attributes }));
    while (error === 0 && matches.push(this.foundEntry()) < MOST_MATCHES) {
      error = (yield* this.call({ ah: 0x4f })).flags & Flag.Carry;
    }
    yield* this.call({ ah: 0x1a, ds: es, dx: bx });
    return matches;
  }

  /** The path with its drive and directories spelled out, in upper case. */
  *fullPath(path: string): GuestTask<string> {
    const source = this.putPath(Slot.Path, path);
    yield* this.checked({ ah: 0x60, ...inDsSi(source), ...inEsDi(this.pointer(Slot.Second)) });
    return this.pathAt(Slot.Second);
  }

  *makeDirectory(path: string): GuestTask {
    yield* this.onPath(path, { ah: 0x39 });
  }

  *removeDirectory(path: string): GuestTask {
    yield* this.onPath(path, { ah: 0x3a });
  }

  *changeDirectory(path: string): GuestTask {
    yield* this.onPath(path, { ah: 0x3b });
  }

  /** Such as "C:\GAMES", for the current drive unless another is named. */
  *currentDirectory(drive?: number): GuestTask<string> {
    const index = drive ?? (yield* this.currentDrive());
    yield* this.checked({ ah: 0x47, dl: index + 1, ...inDsSi(this.pointer(Slot.Path)) });
    return `${driveLetter(index)}:\\${this.pathAt(Slot.Path)}`;
  }

  *currentDrive(): GuestTask<number> {
    return (yield* this.call({ ah: 0x19 })).ax & 0xff;
  }

  /** Returns whether the drive exists. */
  *selectDrive(drive: number): GuestTask<boolean> {
    yield* this.call({ ah: 0x0e, dl: drive });
    return (yield* this.currentDrive()) === drive;
  }

  /** In bytes; undefined if there is no such drive. */
  *freeSpace(drive: number): GuestTask<number | undefined> {
    const { ax, bx, cx } = yield* this.call({ ah: 0x36, dl: drive + 1 });
    return ax === INVALID_DRIVE ? undefined : ax * bx * cx;
  }

  /** Returns the segment. */
  *allocate(paragraphs: number): GuestTask<number> {
    if (paragraphs > 0xffff) throw new DosCallError(NOT_ENOUGH_MEMORY);
    return (yield* this.checked({ ah: 0x48, bx: paragraphs })).ax;
  }

  *free(segment: number): GuestTask {
    yield* this.checked({ ah: 0x49, es: segment });
  }

  *resize(segment: number, paragraphs: number): GuestTask {
    if (paragraphs > 0xffff) throw new DosCallError(NOT_ENOUGH_MEMORY);
    yield* this.checked({ ah: 0x4a, es: segment, bx: paragraphs });
  }

  /** In paragraphs. */
  *largestFree(): GuestTask<number> {
    return (yield* this.call({ ah: 0x48, bx: 0xffff })).bx;
  }

  *currentPsp(): GuestTask<number> {
    return (yield* this.call({ ah: 0x51 })).bx;
  }

  *setCurrentPsp(segment: number): GuestTask {
    yield* this.call({ ah: 0x50, bx: segment });
  }

  /**
   * Lays out the arguments of EXEC and returns its registers. A child may run for ever, so a caller that has a stub of
   * its own makes the call from there, and the machine can be saved meanwhile. The tail is as in a PSP, such as " /X".
   */
  *prepareExec(path: string, tail: string, environment = 0): GuestTask<RegisterInputs> {
    const { memory } = this;
    const text = encodeCp437(tail).subarray(0, LONGEST_TAIL);
    const words = decodeCp437(text).match(/[^\s,;=]+/g) ?? [];
    for (const [index, fcb] of [Slot.FirstFcb, Slot.SecondFcb].entries()) {
      memory.fill(this.address(fcb), FCB_SIZE, 0);
      const word = this.putPath(Slot.Path, words[index] ?? "");
      yield* this.call({ ah: 0x29, al: SKIP_SEPARATORS, ...inDsSi(word), ...inEsDi(this.pointer(fcb)) });
    }
    memory.fill(this.address(Slot.Second), PATH_SIZE, 0);
    memory.writeBytes(this.address(Slot.Second), [text.length, ...text, Ascii.Return]);
    const block = this.pointer(Slot.ExecBlock);
    memory.write16(linearOf(block), environment);
    for (const [index, slot] of [Slot.Second, Slot.FirstFcb, Slot.SecondFcb].entries()) {
      memory.write32(linearOf(block) + 2 + 4 * index, this.pointer(slot));
    }
    return { ax: 0x4b00, ...inDsDx(this.putPath(Slot.Path, path)), es: segmentOf(block), bx: offsetOf(block) };
  }

  /** Runs a program and returns its exit code. */
  *exec(path: string, tail: string, environment = 0): GuestTask<number> {
    yield* this.checked(yield* this.prepareExec(path, tail, environment));
    return (yield* this.childStatus()) & 0xff;
  }

  /** The last child's exit code in the low byte, and in the high one how it ended: 1 means by Ctrl-C. */
  *childStatus(): GuestTask<number> {
    return (yield* this.call({ ah: 0x4d })).ax;
  }

  /** Any function that takes a path in DS:DX and reports failure in the carry flag. */
  *onPath(path: string, inputs: RegisterInputs): GuestTask<RegisterValues> {
    return yield* this.checked({ ...inputs, ...inDsDx(this.putPath(Slot.Path, path)) });
  }

  private putPath(slot: Slot, path: string): FarPointer {
    if (path.length >= PATH_SIZE) throw new DosCallError(PATH_NOT_FOUND);
    this.memory.writeBytes(this.address(slot), encodeCp437(`${path}\0`));
    return this.pointer(slot);
  }

  private pathAt(slot: Slot): string {
    return this.memory.readString(this.address(slot), PATH_SIZE);
  }

  private foundEntry(): DriveEntry {
    const { memory } = this;
    const record = this.address(Slot.Second);
    return {
      name: memory.readString(record + FindRecord.Name, FindRecord.NameSize),
      attributes: memory.read8(record + FindRecord.Attributes),
      size: memory.read32(record + FindRecord.Size),
      modified: memory.read32(record + FindRecord.Modified),
    };
  }

  private pointer(offset: number): FarPointer {
    return farPointer(segmentOf(this.scratch.pointer), offsetOf(this.scratch.pointer) + offset);
  }

  private address(offset: number): number {
    return linear(segmentOf(this.scratch.pointer), offsetOf(this.scratch.pointer) + offset);
  }
}

export function driveLetter(drive: number): string {
  return String.fromCharCode("A".charCodeAt(0) + drive);
}

export function driveNumber(letter: string): number {
  return letter.toUpperCase().charCodeAt(0) - "A".charCodeAt(0);
}

export function inDsDx(pointer: FarPointer): RegisterInputs {
  return { ds: segmentOf(pointer), dx: offsetOf(pointer) };
}

function inDsSi(pointer: FarPointer): RegisterInputs {
  return { ds: segmentOf(pointer), si: offsetOf(pointer) };
}

function inEsDi(pointer: FarPointer): RegisterInputs {
  return { es: segmentOf(pointer), di: offsetOf(pointer) };
}
