// Judges outcomes, and adds them up.
import { isBlank, pictureDifference } from "../differential/pictures.js";
import type { Picture } from "../support/outside/v86-screen.js";
import { clocks, clocksAndMachineFigures } from "./masks.js";
import type { Outcome } from "./runner.js";

const REQUIRED_SHARE = 0.97;

export function lastLook(outcome: Outcome): Picture | undefined {
  return "looks" in outcome ? outcome.looks.at(-1) : undefined;
}

/** The picture to match, or why the program leaves the count. Only v86's outcome decides. */
export function settledPicture(reference: Outcome): Picture | string {
  if ("crash" in reference) return "no picture, for a crash of the emulator";
  if ("refusal" in reference || !reference.loaded) return "load error";
  const last = lastLook(reference) as Picture;
  if (reference.looks.some((look) => pictureDifference(look, last, clocks))) return "never settles";
  return isBlank(last) ? "blank screen" : last;
}

function problemOf(outcome: Outcome): string | undefined {
  return "crash" in outcome ? `HOST FAILURE: ${outcome.crash}` : "refusal" in outcome ? outcome.refusal : undefined;
}

/** The score of one system against v86. */
export class Tally {
  private counted = 0;
  private exact = 0;
  private masked = 0;

  /** Returns the difference, if there is one. */
  add(outcome: Outcome, expected: Picture): string | undefined {
    this.counted++;
    const picture = lastLook(outcome);
    if (!picture) return problemOf(outcome);
    const difference = pictureDifference(picture, expected, clocksAndMachineFigures);
    if (!pictureDifference(picture, expected)) this.exact++;
    else if (!difference) this.masked++;
    return difference;
  }

  get passed(): boolean {
    return this.exact + this.masked >= REQUIRED_SHARE * this.counted;
  }

  toString(): string {
    const matches = this.exact + this.masked;
    const percent = ((100 * matches) / Math.max(1, this.counted)).toFixed(1);
    return `${matches} of ${this.counted} match (${percent}%), ${this.masked} of them with a mask`;
  }
}

/** The two engines must agree on every look and on the count of instructions, with nothing masked. */
export function engineDifference(compiled: Outcome, interpreted: Outcome): string | undefined {
  if ("looks" in compiled && "looks" in interpreted) {
    const counts = `${compiled.instructions} instructions; interpreted: ${interpreted.instructions}`;
    if (compiled.instructions !== interpreted.instructions) return counts;
    return compiled.looks.map((look, index) => pictureDifference(look, interpreted.looks[index])).find(Boolean);
  }
  const [first, second] = [compiled, interpreted].map((outcome) => problemOf(outcome) ?? "runs");
  return first === second ? undefined : `${first}; interpreted: ${second}`;
}
