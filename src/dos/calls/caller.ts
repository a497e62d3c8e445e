import { encodeCp437 } from "../../base/cp437.js";
import { farPointer, linear, offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { Flag } from "../../cpu/cpu.js";
import { callInterrupt, type GuestTask, type RegisterInputs, type RegisterValues } from "../../services/tasks.js";
import { DosCallError, PATH_NOT_FOUND } from "./errors.js";

export const DOS_VECTOR = 0x21;

/** Guest memory that the calls may overwrite: at least `SMALLEST_SCRATCH` bytes, all in one segment. */
export interface Scratch {
  readonly pointer: FarPointer;
  readonly size: number;
}

export const SMALLEST_SCRATCH = 512;

export const PATH_SIZE = 128;
export const FCB_SIZE = 40;

/** Where the arguments of a call lie in the scratch buffer. */
export const enum Slot {
  Path = 0,
  Second = Path + PATH_SIZE,
  FirstFcb = Second + PATH_SIZE,
  SecondFcb = FirstFcb + FCB_SIZE,
  ExecBlock = SecondFcb + FCB_SIZE,
}

export function inDsDx(pointer: FarPointer): RegisterInputs {
  return { ds: segmentOf(pointer), dx: offsetOf(pointer) };
}

export function inDsSi(pointer: FarPointer): RegisterInputs {
  return { ds: segmentOf(pointer), si: offsetOf(pointer) };
}

export function inEsDi(pointer: FarPointer): RegisterInputs {
  return { es: segmentOf(pointer), di: offsetOf(pointer) };
}

/** Makes INT 21h calls, with their arguments in a scratch buffer. */
export class DosCaller {
  constructor(
    protected readonly memory: Memory,
    protected readonly scratch: Scratch,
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

  /** Any function that takes a path in DS:DX and reports failure in the carry flag. */
  *onPath(path: string, inputs: RegisterInputs): GuestTask<RegisterValues> {
    return yield* this.checked({ ...inputs, ...inDsDx(this.putPath(Slot.Path, path)) });
  }

  protected putPath(slot: Slot, path: string): FarPointer {
    if (path.length >= PATH_SIZE) throw new DosCallError(PATH_NOT_FOUND);
    this.memory.writeBytes(this.address(slot), encodeCp437(`${path}\0`));
    return this.pointer(slot);
  }

  protected pathAt(slot: Slot): string {
    return this.memory.readString(this.address(slot), PATH_SIZE);
  }

  protected pointer(offset: number): FarPointer {
    return farPointer(segmentOf(this.scratch.pointer), offsetOf(this.scratch.pointer) + offset);
  }

  protected address(offset: number): number {
    return linear(segmentOf(this.scratch.pointer), offsetOf(this.scratch.pointer) + offset);
  }
}
