import type { GuestTask } from "../../../services/tasks.js";
import { attempt, DeviceInfo, errorOf, SeekFrom, type DosCalls } from "../../calls.js";
import { Ascii } from "../../kernel/console/ascii.js";
import type { ProgramContext } from "../api.js";
import { CommandError, DISK_FULL, ONTO_ITSELF } from "../messages.js";

export function* isDevice(dos: DosCalls, handle: number): GuestTask<boolean> {
  return ((yield* dos.deviceInfo(handle)) & DeviceInfo.Device) !== 0;
}

/** Undefined for a device. The handle is left at the start. */
function* sizeOf(dos: DosCalls, handle: number): GuestTask<number | undefined> {
  if (yield* isDevice(dos, handle)) return undefined;
  const size = yield* dos.seek(handle, 0, SeekFrom.End);
  yield* dos.seek(handle, 0);
  return size;
}

export function* writeWhole(dos: DosCalls, handle: number, data: Uint8Array): GuestTask {
  if ((yield* dos.write(handle, data)) < data.length) throw new CommandError(DISK_FULL);
}

/**
 * Copies a file or device that has just been opened, up to its end, which in text is the first Ctrl-Z. Gives false if
 * the disk is full.
 */
export function* transfer(dos: DosCalls, from: number, to: number, asText: boolean): GuestTask<boolean> {
  // MS-DOS reads a file only as far as it went when it was opened, so "TYPE A >> A" comes to an end.
  let left = (yield* sizeOf(dos, from)) ?? Infinity;
  while (left > 0) {
    const chunk = yield* dos.readSome(from, left);
    const end = asText ? chunk.indexOf(Ascii.CtrlZ) : -1;
    const bytes = end < 0 ? chunk : chunk.subarray(0, end);
    if ((yield* dos.write(to, bytes)) < bytes.length && !(yield* isDevice(dos, to))) return false;
    left = chunk.length === 0 || end >= 0 ? 0 : left - chunk.length;
  }
  return true;
}

/** Where a copy goes. */
export interface Destination {
  readonly handle: number;
  readonly isDevice: boolean;
  /** Whether it takes text only, which ends at a Ctrl-Z. */
  readonly takesText: boolean;
}

/** As in MS-DOS 4.0's COPY (COPYPR1.ASM), a device is made raw for a binary copy and otherwise takes text. */
function* describe(dos: DosCalls, handle: number, binary: boolean): GuestTask<Destination> {
  const info = yield* dos.deviceInfo(handle);
  const isDevice = (info & DeviceInfo.Device) !== 0;
  if (isDevice && binary) yield* dos.setDeviceInfo(handle, (info & 0xff) | DeviceInfo.Raw);
  return { handle, isDevice, takesText: isDevice && !binary };
}

/** Creates a file or opens a device, and has `fill` write it. */
export function* createCopy(
  dos: DosCalls,
  path: string,
  binary: boolean,
  fill: (to: Destination) => GuestTask,
): GuestTask {
  const handle = yield* attempt(dos.create(path));
  if (handle === undefined) throw new CommandError(`File creation error - ${path}`);
  try {
    yield* dos.closing(handle, fill(yield* describe(dos, handle, binary)));
  } catch (error) {
    // Half a copy would pass for a whole one.
    yield* errorOf(dos.delete(path));
    throw error;
  }
}

/** What comes from a device is always text. */
export function* pour(dos: DosCalls, from: number, to: Destination, asText: boolean): GuestTask {
  const isText = asText || to.takesText || (yield* isDevice(dos, from));
  if (!(yield* transfer(dos, from, to.handle, isText))) throw new CommandError(DISK_FULL);
}

/** The copy keeps the original's date and time. */
export function* copyFile(
  { dos, files }: Pick<ProgramContext, "dos" | "files">,
  source: string,
  target: string,
  { asText = false, binaryDevice = true } = {},
): GuestTask {
  if (files.isSameFile(source, target)) throw new CommandError(ONTO_ITSELF);

  function* copyFrom(from: number): GuestTask {
    const size = yield* sizeOf(dos, from);
    // MS-DOS would empty the old file first, and then have neither.
    if (!asText && size !== undefined && files.lacksRoom(target, size)) throw new CommandError(DISK_FULL);
    yield* createCopy(dos, target, binaryDevice, function* (to) {
      yield* pour(dos, from, to, asText);
      if (size !== undefined) yield* errorOf(dos.setModified(to.handle, yield* dos.modified(from)));
    });
  }
  const from = yield* dos.open(source);
  yield* dos.closing(from, copyFrom(from));
}
