import { linearOf, offsetOf } from "../../../bus/address.js";
import { Operand, Repeat } from "../../instruction.js";
import type { CachedInstruction } from "../../interpreter/cached-instruction.js";
import { ONE_MEGABYTE, type CodeCache } from "../../interpreter/code-cache.js";
import { MOST_STEPS } from "../region-exits.js";
import { orderSteps } from "./ordering.js";
import { Entry } from "../shared-state.js";
import { Step, type Place } from "./step.js";

export interface Survey {
  readonly cache: CodeCache;
  readonly mostSteps: number;
  /** Places to take in too, if the roots do not lead to them and there is room. */
  readonly extraRoots: readonly Place[];
  /** How many slow runs mark an instruction as often slow. */
  readonly slowRuns: number;
  isTranslatable(instruction: CachedInstruction): boolean;
  /** Whether the region should end before this place, which that step leads to. */
  isBorder(place: Place, from: Step): boolean;
  isComputedTarget(address: number): boolean;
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
      if (repeat === Repeat.None) return { direct: [step.following], resumes: false };
      // A REP has two ways on: with nothing to do, and when done. The interpreter does some copies and fills.
      return {
        direct: [step.following, step.following, step.place],
        resumes: operation === "movs" || operation === "stos",
      };
    default:
      return { direct: [step.following], resumes: false };
  }
}

/** Gathers the code that can be reached from the roots, up to the borders. */
export function gatherSteps(roots: readonly Place[], survey: Survey): Step[] {
  const steps = new Map<Place, Step>();

  function reach(place: Place, from?: Step): Step | undefined {
    const address = linearOf(place);
    // Code above the first megabyte is only there while the A20 gate is open.
    if (from && address >= ONE_MEGABYTE && from.instruction.address < ONE_MEGABYTE) return undefined;
    let step = steps.get(place);
    if (step || steps.size >= survey.mostSteps) return step;
    if (from && survey.isBorder(place, from)) return undefined;
    const instruction = survey.cache.at(address);
    if (!instruction || offsetOf(place) + instruction.length > 0xffff) return undefined;
    step = new Step(place, instruction, survey.isTranslatable(instruction), instruction.slowRuns >= survey.slowRuns);
    steps.set(place, step);
    unexplored.push(step);
    return step;
  }

  const entries: Step[] = [];
  const unexplored: Step[] = [];

  function explore(): void {
    for (const step of unexplored) {
      const { direct, resumes } = waysOn(step);
      for (const place of direct) {
        const successor = reach(place, step);
        if (successor) step.leadTo(successor);
      }
      const resumption = resumes ? reach(step.following, step) : undefined;
      if (resumption) entries.push(resumption);
      if (survey.isComputedTarget(step.instruction.address)) entries.push(step);
    }
    unexplored.length = 0;
  }

  // Decoding must not make the cache drop what has already been gathered.
  survey.cache.reserve(survey.mostSteps);
  entries.push(...roots.flatMap((place) => reach(place) ?? []));
  explore();
  for (const place of survey.extraRoots) {
    const step = steps.has(place) ? undefined : reach(place);
    explore();
    // If it is in a loop, the head of that will do.
    if (step?.predecessors.length === 0) entries.push(step);
  }

  const ordered = orderSteps([...steps.values()], entries);
  const fits = ordered.length <= MOST_STEPS && ordered.filter((step) => step.isEntry).length <= Entry.MostPerRegion;
  return fits ? ordered : gatherSteps(roots, { ...survey, mostSteps: steps.size >> 1 });
}
