import type { FarPointer } from "../../../bus/address.js";
import type { Access, SeekFrom } from "../../../dos/calls.js";
import type { DosTimestamp, DriveEntry } from "../../../drives/drive.js";
import type { GuestTask, RegisterInputs, RegisterValues } from "../../../services/tasks.js";

/**
 * Real INT 21h calls, so they work on any DOS and resident programs see them. A call that fails throws `DosCallError`,
 * which must not escape the routine: see `attempt` and `errorOf`. Drives count from 0 for A:.
 */
export interface DosServices {
  /** Any function, without regard to the carry flag. */
  call(inputs: RegisterInputs): GuestTask<RegisterValues>;
  /** Any function that reports failure in the carry flag. */
  checked(inputs: RegisterInputs): GuestTask<RegisterValues>;
  /** Any function that takes a path in DS:DX and reports failure in the carry flag. */
  onPath(path: string, inputs: RegisterInputs): GuestTask<RegisterValues>;
  /** Returns the handle. */
  open(path: string, access?: Access): GuestTask<number>;
  /** Creates or empties a file, and returns the handle. */
  create(path: string, attributes?: number): GuestTask<number>;
  /** Creates a file with an unused name in a directory, whose path ends with a backslash. */
  createTemporary(directory: string): GuestTask<{ handle: number; path: string }>;
  close(handle: number): GuestTask;
  /** Runs `use` and closes the handle, also if a call fails. */
  closing<Result>(handle: number, use: GuestTask<Result>): GuestTask<Result>;
  /** Reads straight into guest memory, and returns the count. */
  readInto(handle: number, buffer: FarPointer, count: number): GuestTask<number>;
  /** Writes straight from guest memory, and returns the count. A count of 0 cuts the file. */
  writeFrom(handle: number, buffer: FarPointer, count: number): GuestTask<number>;
  /** One read of at most the scratch buffer's size. From the console that is a line; empty means the end. */
  readSome(handle: number, count?: number): GuestTask<Uint8Array>;
  /** Reads `count` bytes, or fewer at the end of the file. */
  read(handle: number, count: number): GuestTask<Uint8Array>;
  /** Returns the count, which is short if the disk is full or a device met Ctrl-Z. Text is written as CP437. */
  write(handle: number, data: Uint8Array | string): GuestTask<number>;
  /** Returns the new position. */
  seek(handle: number, distance: number, from?: SeekFrom): GuestTask<number>;
  /** A file of more than `limit` bytes fails with error 8. */
  readFile(path: string, limit?: number): GuestTask<Uint8Array>;
  /** A full disk fails with error 39. */
  writeFile(path: string, data: Uint8Array | string): GuestTask;
  deviceInfo(handle: number): GuestTask<number>;
  modified(handle: number): GuestTask<DosTimestamp>;
  setModified(handle: number, modified: DosTimestamp): GuestTask;
  delete(path: string): GuestTask;
  rename(from: string, to: string): GuestTask;
  attributes(path: string): GuestTask<number>;
  setAttributes(path: string, attributes: number): GuestTask;
  /** Every match of a pattern; none if the search fails. The caller's transfer address is kept. */
  find(pattern: string, attributes?: number): GuestTask<DriveEntry[]>;
  /** The path with its drive and directories spelled out, in upper case. */
  fullPath(path: string): GuestTask<string>;
  makeDirectory(path: string): GuestTask;
  removeDirectory(path: string): GuestTask;
  changeDirectory(path: string): GuestTask;
  /** Such as "C:\GAMES", for the current drive unless another is named. */
  currentDirectory(drive?: number): GuestTask<string>;
  currentDrive(): GuestTask<number>;
  /** Returns whether the drive exists. */
  selectDrive(drive: number): GuestTask<boolean>;
  /** In bytes; undefined if there is no such drive. */
  freeSpace(drive: number): GuestTask<number | undefined>;
  /** Returns the segment. */
  allocate(paragraphs: number): GuestTask<number>;
  free(segment: number): GuestTask;
  resize(segment: number, paragraphs: number): GuestTask;
  /** In paragraphs. */
  largestFree(): GuestTask<number>;
  currentPsp(): GuestTask<number>;
  setCurrentPsp(segment: number): GuestTask;
  /**
   * Lays out the arguments of EXEC and returns its registers. A child may run for ever, so a caller that has a stub of
   * its own makes the call from there, and the machine can be saved meanwhile. The tail is as in a PSP, such as " /X".
   */
  prepareExec(path: string, tail: string, environment?: number): GuestTask<RegisterInputs>;
  /** Runs a program and returns its exit code. */
  exec(path: string, tail: string, environment?: number): GuestTask<number>;
  /** The last child's exit code in the low byte, and in the high one how it ended: 1 means by Ctrl-C. */
  childStatus(): GuestTask<number>;
}
