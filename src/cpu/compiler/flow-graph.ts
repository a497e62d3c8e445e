import { farPointer, linearOf, offsetOf, segmentOf, type FarPointer } from "../../bus/address.js";
import { Operand, Repeat } from "../instruction.js";
import type { CachedInstruction } from "../interpreter/cached-instruction.js";
import { ONE_MEGABYTE, type CodeCache } from "../interpreter/code-cache.js";
import { Entry } from "./shared-state.js";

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
    /** Whether it calls the host for memory that is not plain RAM, rather than give up. */
    readonly touchesDevices: boolean,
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

  successorAt(place: Place): Step | undefined {
    return this.successors.find((step) => step.place === place);
  }
}

export interface Survey {
  readonly cache: CodeCache;
  readonly mostSteps: number;
  /** How many slow runs mark an instruction as one that touches devices. */
  readonly slowRuns: number;
  isTranslatable(instruction: CachedInstruction): boolean;
  /** Whether the region should end before this place. */
  isBorder(place: Place): boolean;
}

/** Where a step leads at once, and where control comes back to after it has left by another way. */
function waysOn(step: Step): { direct: Place[]; resumes: boolean } {
  const { operation, destination, repeat } = step.instruction;
  if (!step.isTranslated) return { direct: [], resumes: true };
  switch (operation) {
    case "j":
    case "jcxz":
    case "loop":
    case "loope":
    case "loopne":
      return { direct: [step.following, step.target], resumes: false };
    case "jmp":
    case "call":
    case "jmpFar":
    case "callFar":
    case "jmpIndirect":
    case "callIndirect":
    case "int":
      return {
        direct: destination === Operand.Immediate && operation !== "int" ? [step.target] : [],
        resumes: !operation.startsWith("jmp"),
      };
    case "ret":
    case "retf":
    case "iret":
      return { direct: [], resumes: false };
    case "movs":
    case "cmps":
    case "stos":
    case "lods":
    case "scas":
      // A long REP goes to the interpreter, which does it in bulk.
      if (repeat !== Repeat.None)
        return { direct: [step.following, step.place], resumes: operation === "movs" || operation === "stos" };
      return { direct: [step.following], resumes: false };
    default:
      return { direct: [step.following], resumes: false };
  }
}

/**
 * Gathers the code that has run before and can be reached from the roots. The steps come in an order in which only
 * loops jump backwards, and the targets of those jumps are entries.
 */
export function gatherSteps(roots: readonly Place[], survey: Survey): Step[] {
  const steps = new Map<Place, Step>();

  function reach(place: Place, from?: Step): Step | undefined {
    const address = linearOf(place);
    // Code above the first megabyte is only there while the A20 gate is open.
    if (from && address >= ONE_MEGABYTE && from.instruction.address < ONE_MEGABYTE) return undefined;
    let step = steps.get(place);
    if (step || steps.size >= survey.mostSteps || (from && survey.isBorder(place))) return step;
    const instruction = survey.cache.find(address);
    if (!instruction || offsetOf(place) + instruction.length > 0xffff) return undefined;
    step = new Step(place, instruction, survey.isTranslatable(instruction), instruction.slowRuns >= survey.slowRuns);
    steps.set(place, step);
    return step;
  }

  const entries = roots.flatMap((place) => reach(place) ?? []);
  // A map's iterator also visits what is added on the way.
  for (const step of steps.values()) {
    const { direct, resumes } = waysOn(step);
    for (const place of direct) {
      const successor = reach(place, step);
      if (!successor) continue;
      step.successors.push(successor);
      successor.predecessors.push(step);
    }
    const resumption = resumes ? reach(step.following, step) : undefined;
    if (resumption) entries.push(resumption);
  }

  const ordered = inReversePostorder(entries);
  for (const step of entries) step.isEntry = true;
  for (let position = ordered.length - 1; position >= 0; position--) measure(ordered[position]);
  if (ordered.filter((step) => step.isEntry).length <= Entry.MostPerRegion) return ordered;
  return gatherSteps(roots, { ...survey, mostSteps: Entry.MostPerRegion });
}

function inReversePostorder(roots: readonly Step[]): Step[] {
  const finished: Step[] = [];
  const seen = new Set<Step>();
  for (const root of roots) {
    const path = seen.has(root) ? [] : [root];
    while (path.length > 0) {
      const step = path[path.length - 1];
      seen.add(step);
      // What is visited first is placed last, and code further on in memory is more often past the end of a loop.
      let next: Step | undefined;
      for (const successor of step.successors) {
        if (!seen.has(successor) && (!next || successor.ip > next.ip)) next = successor;
      }
      if (next) path.push(next);
      else finished.push(path.pop() as Step);
    }
  }
  finished.reverse().forEach((step, position) => (step.position = position));
  return finished;
}

function measure(step: Step): void {
  let onward = 1;
  for (const successor of step.successors) {
    if (successor.position > step.position) onward = Math.max(onward, successor.ticksNeeded);
    else successor.isEntry = true;
  }
  step.ticksNeeded = 1 + onward;
}
