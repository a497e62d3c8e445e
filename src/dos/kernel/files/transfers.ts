import type { Clock } from "../../../bus/clock.js";
import type { GuestTask } from "../../../services/tasks.js";
import type { DosClock } from "../clock.js";
import type { DeviceUse, Drivers } from "../devices/drivers.js";
import { DosError, Fault } from "../errors.js";
import { BYTES_PER_TICK, type FileStore } from "./file-store.js";
import { Info, Mode, type OpenFile } from "./file-table.js";
import type { Handles } from "./handles.js";
import type { Locks } from "./locks.js";
import type { Pipe } from "./pipe.js";

export const enum Origin {
  Start = 0,
  Current = 1,
  End = 2,
}

/** Reading, writing and seeking, for whatever a handle stands for: a file, a device or the host's pipe. */
export class Transfers {
  constructor(
    private readonly ticks: Pick<Clock, "charge">,
    private readonly clock: Pick<DosClock, "timestamp">,
    private readonly drivers: Drivers,
    private readonly store: FileStore,
    private readonly locks: Pick<Locks, "checkAccess">,
    private readonly handles: Pick<Handles, "get" | "isStandardError">,
    private readonly pipe: Pipe,
  ) {}

  *read(handle: number, count: number, resumed: boolean): GuestTask<Uint8Array> {
    const file = this.permitted(handle, Mode.Write);
    return file.isDevice ? yield* this.drivers.read(this.useOf(handle), count, resumed) : this.readFile(file, count);
  }

  readFile(file: OpenFile, count: number): Uint8Array {
    const { store, pipe, locks, ticks } = this;
    const { index, position } = file;
    locks.checkAccess({ file: index, start: position, length: count });
    const bytes = file.isPipe ? pipe.read(position, count) : store.read(index, position, count);
    file.position = position + bytes.length;
    ticks.charge(bytes.length / BYTES_PER_TICK);
    return bytes;
  }

  *write(handle: number, bytes: Uint8Array): GuestTask<number> {
    const { store, locks, clock, ticks } = this;
    const file = this.permitted(handle, Mode.Read);
    if (file.isDevice) {
      yield* this.drivers.write(this.useOf(handle), bytes);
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
    ticks.charge(count / BYTES_PER_TICK);
    return count;
  }

  /** A position before the start is no error until it is used. */
  seek(handle: number, origin: number, distance: number): number {
    const file = this.handles.get(handle);
    if (origin > Origin.End) throw new DosError(Fault.InvalidFunction);
    if (file.isDevice) return 0;
    file.position =
      (origin === Origin.Start ? 0 : origin === Origin.Current ? file.position : this.size(file)) + distance;
    return file.position;
  }

  /** The next byte of a file or of the pipe, if it is there to be read. */
  peek(file: OpenFile): number | undefined {
    const { pipe, store } = this;
    return file.isPipe ? pipe.peek(file.position) : store.read(file.index, file.position, 1).at(0);
  }

  private size(file: OpenFile): number {
    const { pipe, store } = this;
    file.size = file.isPipe ? pipe.size(file.position) : store.size(file.index);
    return file.size;
  }

  private permitted(handle: number, refused: Mode): OpenFile {
    const file = this.handles.get(handle);
    if ((file.mode & Mode.AccessMask) === refused) throw new DosError(Fault.AccessDenied);
    return file;
  }

  private useOf(handle: number): DeviceUse {
    const { handles } = this;
    const file = handles.get(handle);
    const name = file.isConsole ? "CON" : file.name;
    return { name, raw: (file.info & Info.Raw) !== 0, isStandardError: handles.isStandardError(handle) };
  }
}
