import { Flag } from "../../cpu/cpu.js";
import type { DriveEntry } from "../../drives/drive.js";
import type { GuestTask } from "../../services/tasks.js";
import { driveLetter } from "../drive-letters.js";
import { inDsDx, inDsSi, inEsDi, Slot } from "./caller.js";
import { errorOf } from "./errors.js";
import { HandleCalls } from "./handles.js";

const enum FindRecord {
  Attributes = 0x15,
  Modified = 0x16,
  Size = 0x1a,
  Name = 0x1e,
  NameSize = 13,
}

const MOST_MATCHES = 0x10000;
const INVALID_DRIVE = 0xffff;

/** Adds the calls on names, directories and drives. */
export class DirectoryCalls extends HandleCalls {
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
}
