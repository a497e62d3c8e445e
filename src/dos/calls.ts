import { decodeCp437, encodeCp437 } from "../base/cp437.js";
import { linearOf, offsetOf, segmentOf } from "../bus/address.js";
import type { GuestTask, RegisterInputs } from "../services/tasks.js";
import { FCB_SIZE, inDsDx, inDsSi, inEsDi, PATH_SIZE, Slot } from "./calls/caller.js";
import { DirectoryCalls } from "./calls/directories.js";
import { DosCallError, NOT_ENOUGH_MEMORY } from "./calls/errors.js";
import { Ascii } from "./kernel/console/ascii.js";

export { DOS_VECTOR, inDsDx, type Scratch, SMALLEST_SCRATCH } from "./calls/caller.js";
export { attempt, DosCallError, errorOf, NOT_ENOUGH_MEMORY } from "./calls/errors.js";
export { Access, DeviceInfo, Handle, SeekFrom } from "./calls/handles.js";
export { driveLetter, driveNumber } from "./drive-letters.js";

const LONGEST_TAIL = 126;
const SKIP_SEPARATORS = 0x01;

/**
 * Real INT 21h calls from host code, so they work on any DOS and resident programs see them. A call that fails throws
 * `DosCallError`, which must not escape the task: see `attempt` and `errorOf`. Drives count from 0 for A:.
 * The calls on memory and programs are here, and those on files in `calls/`.
 */
export class DosCalls extends DirectoryCalls {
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
}
