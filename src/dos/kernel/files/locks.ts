import type { StateRegistry } from "../../../base/state.js";
import { DosError, Fault } from "../errors.js";
import type { FileStore } from "./file-store.js";
import { formatLocation } from "./paths.js";

interface Lock {
  /** The index in the system file table. */
  readonly file: number;
  readonly start: number;
  readonly length: number;
}

const MOST_LOCKS = 256;

/** Locked regions of files. A lock keeps out every other open of the same file. */
export class Locks {
  private readonly state: { locks: Lock[] };

  constructor(
    states: StateRegistry,
    private readonly store: FileStore,
  ) {
    this.state = states.keep("dos.locks", { locks: [] });
  }

  lock(wanted: Lock): void {
    const { locks } = this.state;
    if (locks.some((lock) => this.overlap(lock, wanted))) throw new DosError(Fault.LockViolation);
    if (locks.length === MOST_LOCKS) throw new DosError(Fault.NoRoomForLocks);
    locks.push(wanted);
  }

  unlock({ file, start, length }: Lock): void {
    const { locks } = this.state;
    const index = locks.findIndex((lock) => lock.file === file && lock.start === start && lock.length === length);
    if (index < 0) throw new DosError(Fault.LockViolation);
    locks.splice(index, 1);
  }

  checkAccess(region: Lock): void {
    if (this.state.locks.some((lock) => lock.file !== region.file && this.overlap(lock, region))) {
      throw new DosError(Fault.AccessDenied);
    }
  }

  /** Those of one file, or all. */
  release(file?: number): void {
    this.state.locks = this.state.locks.filter((lock) => lock.file !== (file ?? lock.file));
  }

  private overlap(one: Lock, other: Lock): boolean {
    const [first, second] = [one, other].map(({ file }) => this.store.locationOf(file));
    if (!first || !second || formatLocation(first) !== formatLocation(second)) return false;
    return one.start < other.start + other.length && other.start < one.start + one.length;
  }
}
