import type { GuestTask } from "../../../services/tasks.js";
import { attempt, DeviceInfo, errorOf, type DosCalls } from "../../calls.js";
import { Ascii } from "../../kernel/console/ascii.js";
import { CommandError, DISK_FULL } from "../messages.js";

export function* isDevice(dos: DosCalls, handle: number): GuestTask<boolean> {
  return ((yield* dos.deviceInfo(handle)) & DeviceInfo.Device) !== 0;
}

/** Copies from one handle to another until the end, which in text is the first Ctrl-Z. */
export function* transfer(dos: DosCalls, from: number, to: number, asText: boolean): GuestTask {
  for (;;) {
    const chunk = yield* dos.readSome(from);
    const end = asText ? chunk.indexOf(Ascii.CtrlZ) : -1;
    const bytes = end < 0 ? chunk : chunk.subarray(0, end);
    if ((yield* dos.write(to, bytes)) < bytes.length && !(yield* isDevice(dos, to))) throw new CommandError(DISK_FULL);
    if (chunk.length === 0 || end >= 0) return;
  }
}

export function* isSameFile(dos: DosCalls, first: string, second: string): GuestTask<boolean> {
  const full = yield* attempt(dos.fullPath(first));
  return full !== undefined && full === (yield* attempt(dos.fullPath(second)));
}

function* copyWithTime(dos: DosCalls, from: number, to: number, asText: boolean): GuestTask {
  const fromDevice = yield* isDevice(dos, from);
  yield* transfer(dos, from, to, asText || fromDevice);
  if (!fromDevice) yield* errorOf(dos.setModified(to, yield* dos.modified(from)));
}

function* copyOpenFile(dos: DosCalls, from: number, target: string, asText: boolean): GuestTask {
  const to = yield* attempt(dos.create(target));
  if (to === undefined) throw new CommandError(`File creation error - ${target}`);
  try {
    yield* dos.closing(to, copyWithTime(dos, from, to, asText));
  } catch (error) {
    // Half a copy would pass for a whole one.
    yield* errorOf(dos.delete(target));
    throw error;
  }
}

/** The copy keeps the original's date and time. */
export function* copyFile(dos: DosCalls, source: string, target: string, asText = false): GuestTask {
  if (yield* isSameFile(dos, source, target)) throw new CommandError("File cannot be copied onto itself");
  const from = yield* dos.open(source);
  yield* dos.closing(from, copyOpenFile(dos, from, target, asText));
}
