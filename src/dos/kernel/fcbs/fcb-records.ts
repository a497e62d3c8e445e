import { offsetOf, SEGMENT_SIZE } from "../../../bus/address.js";
import type { Bus } from "../../../bus/bus.js";
import type { GuestTask } from "../../../services/tasks.js";
import type { DosClock } from "../clock.js";
import type { Drivers } from "../devices/drivers.js";
import { BYTES_PER_TICK, type FileStore } from "../files/file-store.js";
import type { Variables } from "../variables.js";
import type { FcbFiles } from "./fcb-files.js";
import type { Fcb } from "./fcb.js";

export type Direction = "read" | "write";

/** What a read or a write leaves in AL. */
export const enum RecordStatus {
  Done = 0,
  /** The end of the file, or a full disk. */
  NoData = 1,
  SegmentWrap = 2,
  PartialRecord = 3,
}

export interface RecordRequest {
  readonly direction: Direction;
  readonly first: number;
  /** Writing none sets the size of the file. */
  readonly count: number;
  readonly resumed: boolean;
}

/** Moves records between the file of an FCB and the disk transfer area. */
export class FcbRecords {
  constructor(
    private readonly bus: Pick<Bus, "memory" | "clock">,
    private readonly variables: Variables,
    private readonly clock: DosClock,
    private readonly drivers: Drivers,
    private readonly store: FileStore,
    private readonly fcbFiles: FcbFiles,
  ) {}

  *transfer(fcb: Fcb, request: RecordRequest): GuestTask<{ status: RecordStatus; records: number }> {
    const { bus, variables } = this;
    const { direction, first, count: wanted, resumed } = request;
    const size = fcb.recordSize;
    const count = Math.min(wanted, Math.floor((SEGMENT_SIZE - offsetOf(variables.dta)) / size));
    const [position, length] = [first * size, count * size];
    let moved = 0;
    if (count > 0 || wanted === 0) {
      moved = yield* direction === "read"
        ? this.read(fcb, position, length, resumed)
        : this.write(fcb, position, length);
    }
    bus.clock.charge(moved / BYTES_PER_TICK);
    if (direction === "read" && moved % size !== 0) {
      bus.memory.fill(variables.dtaAddress + moved, size - (moved % size), 0);
      return { status: RecordStatus.PartialRecord, records: Math.ceil(moved / size) };
    }
    const status = moved < length ? RecordStatus.NoData : count < wanted ? RecordStatus.SegmentWrap : RecordStatus.Done;
    return { status, records: Math.floor(moved / size) };
  }

  private *read(fcb: Fcb, position: number, length: number, resumed: boolean): GuestTask<number> {
    const name = this.fcbFiles.deviceOf(fcb);
    const bytes = name
      ? yield* this.drivers.read({ name }, length, resumed)
      : this.store.read(this.fcbFiles.idOf(fcb), position, length);
    this.bus.memory.writeBytes(this.variables.dtaAddress, bytes);
    return bytes.length;
  }

  private *write(fcb: Fcb, position: number, length: number): GuestTask<number> {
    const bytes = this.bus.memory.readBytes(this.variables.dtaAddress, length);
    const name = this.fcbFiles.deviceOf(fcb);
    if (name) {
      yield* this.drivers.write({ name }, bytes);
      return length;
    }
    const id = this.fcbFiles.idOf(fcb);
    const modified = this.clock.timestamp;
    const count = this.store.write(id, position, bytes, modified);
    fcb.setSizeAndTime(this.store.size(id), modified);
    fcb.written = true;
    return count;
  }
}
