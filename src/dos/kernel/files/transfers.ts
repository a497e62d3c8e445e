import { callInterrupt, type GuestTask } from "../../../services/tasks.js";
import { Ascii } from "../console/ascii.js";
import { DAY_MS } from "../clock.js";
import { DosError, Fault } from "../errors.js";
import { BYTES_PER_TICK } from "./file-store.js";
import { Info, Mode, type OpenFile } from "./file-table.js";
import type { Kernel } from "../kernel.js";
import { Vector } from "../layout.js";
import type { StandardStreams } from "../console/streams.js";

export const enum Origin {
  Start = 0,
  Current = 1,
  End = 2,
}

/** A character device as a handle or an FCB has it open. */
export interface DeviceUse {
  readonly name: string;
  readonly raw?: boolean;
  readonly isStandardError?: boolean;
}

const CLOCK_EPOCH = Date.UTC(1980, 0, 1);
const CLOCK_RECORD_SIZE = 6;
const PORT_DEVICE = /^(?:(PRN|LPT)|AUX|COM)(\d?)$/;

/** Reading, writing and seeking, for whatever a handle stands for: a file, a device or the host's pipe. */
export class Transfers {
  constructor(
    private readonly kernel: Kernel,
    private readonly streams: StandardStreams,
  ) {}

  *read(handle: number, count: number, resumed: boolean): GuestTask<Uint8Array> {
    const file = this.permitted(handle, Mode.Write);
    return file.isDevice ? yield* this.readDevice(this.useOf(handle), count, resumed) : this.readFile(file, count);
  }

  readFile(file: OpenFile, count: number): Uint8Array {
    const { store, pipe, locks, board } = this.kernel;
    const { index, position } = file;
    locks.checkAccess({ file: index, start: position, length: count });
    const bytes = file.isPipe ? pipe.read(position, count) : store.read(index, position, count);
    file.position = position + bytes.length;
    board.clock.charge(bytes.length / BYTES_PER_TICK);
    return bytes;
  }

  *readDevice({ name, raw }: DeviceUse, count: number, resumed: boolean): GuestTask<Uint8Array> {
    const { input, clock } = this.kernel;
    if (name === "CON" && count > 0)
      return yield* raw ? input.readRaw(count, resumed) : input.readCooked(count, resumed);
    if (name !== "CLOCK$") return new Uint8Array(0);
    const { now } = clock;
    const days = Math.floor((now.getTime() - CLOCK_EPOCH) / DAY_MS);
    const time = [now.getUTCMinutes(), now.getUTCHours(), now.getUTCMilliseconds() / 10, now.getUTCSeconds()];
    return Uint8Array.of(days, days >> 8, ...time).subarray(0, count);
  }

  *write(handle: number, bytes: Uint8Array): GuestTask<number> {
    const { store, locks, clock, board } = this.kernel;
    const file = this.permitted(handle, Mode.Read);
    if (file.isDevice) {
      yield* this.writeDevice(this.useOf(handle), bytes);
      return bytes.length;
    }
    const { index, position } = file;
    locks.checkAccess({ file: index, start: position, length: bytes.length });
    const stamp = file.info & Info.KeepTime ? file.modified : clock.timestamp;
    const count = store.write(index, position, bytes, stamp);
    if (count < bytes.length) file.overflowed = true;
    file.modified = stamp;
    file.info &= ~Info.Unwritten;
    file.position = position + count;
    file.size = bytes.length === 0 ? position : Math.max(file.size, position + count);
    board.clock.charge(count / BYTES_PER_TICK);
    return count;
  }

  *writeDevice({ name, raw, isStandardError }: DeviceUse, bytes: Uint8Array): GuestTask {
    const { console } = this.kernel;
    if (bytes.length === 0) return;
    const end = raw ? -1 : bytes.indexOf(Ascii.CtrlZ);
    const passed = end < 0 ? bytes : bytes.subarray(0, end);
    if (name === "CON") {
      (isStandardError ? this.streams.stderr : this.streams.stdout)?.(bytes);
      return yield* console.print(passed, !raw);
    }
    if (name === "CLOCK$") return this.setClock(bytes);
    const [isPort, isPrinter, number] = PORT_DEVICE.exec(name) ?? [];
    if (!isPort) return;
    const dx = Number(number || 1) - 1;
    for (const al of passed) {
      yield* isPrinter
        ? callInterrupt(Vector.Printer, { ah: 0, al, dx })
        : callInterrupt(Vector.Serial, { ah: 1, al, dx });
    }
  }

  /** A position before the start is no error until it is used. */
  seek(handle: number, origin: number, distance: number): number {
    const file = this.kernel.handles.get(handle);
    if (origin > Origin.End) throw new DosError(Fault.InvalidFunction);
    if (file.isDevice) return 0;
    file.position =
      (origin === Origin.Start ? 0 : origin === Origin.Current ? file.position : this.size(file)) + distance;
    return file.position;
  }

  /** The next byte of input, if it can be read without waiting for a key. */
  *peek(file: OpenFile): GuestTask<number | undefined> {
    const { console, pipe, store } = this.kernel;
    if (file.isDevice) return file.isConsole ? yield* console.peek() : undefined;
    return file.isPipe ? pipe.peek(file.position) : store.read(file.index, file.position, 1).at(0);
  }

  private size(file: OpenFile): number {
    const { pipe, store } = this.kernel;
    file.size = file.isPipe ? pipe.size(file.position) : store.size(file.index);
    return file.size;
  }

  private permitted(handle: number, refused: Mode): OpenFile {
    const file = this.kernel.handles.get(handle);
    if ((file.mode & Mode.AccessMask) === refused) throw new DosError(Fault.AccessDenied);
    return file;
  }

  private useOf(handle: number): DeviceUse {
    const { handles } = this.kernel;
    const file = handles.get(handle);
    const name = file.isConsole ? "CON" : file.name;
    return { name, raw: (file.info & Info.Raw) !== 0, isStandardError: handles.isStandardError(handle) };
  }

  private setClock(record: Uint8Array): void {
    if (record.length < CLOCK_RECORD_SIZE) return;
    const [daysLow, daysHigh, minute, hour, hundredths, second] = record;
    this.kernel.clock.setDate(CLOCK_EPOCH + (daysLow | (daysHigh << 8)) * DAY_MS);
    this.kernel.clock.setTimeOfDay(Date.UTC(1970, 0, 1, hour, minute, second, hundredths * 10) % DAY_MS);
  }
}
