import { farPointer, offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";

/** CS:IP as a signed number, which makes a quicker key than an unsigned one. */
export type Place = FarPointer;

export function placeOf(cs: number, ip: number): Place {
  return farPointer(cs, ip) | 0;
}

/** An instruction in a region. */
export class Step {
  readonly cs: number;
  readonly ip: number;
  /** The steps that can follow it without a look-up. */
  readonly successors: Step[] = [];
  readonly predecessors: Step[] = [];
  /** Whether the entry table leads here. */
  isEntry = false;
  /** Its index in the order of the code; -1 until that is known. */
  position = -1;
  /** How many ticks must be left here to reach the next check of the budget, with one to spare. */
  ticksNeeded = 0;

  constructor(
    readonly place: Place,
    readonly instruction: CachedInstruction,
    /** If not, the region hands it to the interpreter. */
    readonly isTranslated: boolean,
    /** Whether it calls the host in cases that would be `Exit.Slow`, rather than give up. */
    readonly isOftenSlow: boolean,
  ) {
    this.cs = segmentOf(place);
    this.ip = offsetOf(place);
  }

  get following(): Place {
    return placeOf(this.cs, this.ip + this.instruction.length);
  }

  /** Of a jump or call that names its target. */
  get target(): Place {
    const { operation, immediate, detail, length } = this.instruction;
    if (operation === "jmpFar" || operation === "callFar") return placeOf(detail, immediate);
    return placeOf(this.cs, this.ip + length + immediate);
  }

  leadTo(successor: Step): void {
    this.successors.push(successor);
    successor.predecessors.push(this);
  }

  successorAt(place: Place): Step | undefined {
    return this.successors.find((step) => step.place === place);
  }
}
