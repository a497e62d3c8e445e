// The strings that animate and move sprites, such as "(1,50,0)(-1,50,0)R".
import { shape, type Stored } from "realmode/host-calls";

const stepShape = shape.record({
  /** An image's number, or a distance. */
  value: shape.anyNumber,
  times: shape.anyNumber,
  /** How many calls of `drawspr` pass idly after each time. */
  delay: shape.anyNumber,
});
type Step = Stored<typeof stepShape>;

export const sequenceShape = shape.record({
  steps: shape.list(stepShape),
  repeats: shape.boolean,
  /** The current step, how often it has been taken, and the calls that are still to pass. */
  index: shape.count,
  taken: shape.count,
  idle: shape.anyNumber,
});
type Sequence = Stored<typeof sequenceShape>;

export interface SequenceRules {
  /** Whether a set has three numbers, with `times` in the middle. */
  readonly counted: boolean;
  readonly mostSteps: number;
}

export const ANIMATION: SequenceRules = { counted: false, mostSteps: 40 };
export const MOVEMENT: SequenceRules = { counted: true, mostSteps: 15 };

/** Gives the sequence, or what is wrong with the string. */
export function parseSequence(source: string, { counted, mostSteps }: SequenceRules): Sequence | string {
  const text = source.replace(/\s/g, "");
  const set = new RegExp(String.raw`\([-+]?\d+(,[-+]?\d+){${counted ? 2 : 1}}\)`, "y");
  const steps: Step[] = [];
  let end = 0;
  for (let match; (match = set.exec(text)); end = set.lastIndex) {
    const numbers = match[0].slice(1, -1).split(",").map(Number);
    steps.push({ value: numbers[0], times: counted ? numbers[1] : 1, delay: numbers[numbers.length - 1] });
  }
  const rest = text.slice(end);
  if (steps.length === 0 || rest.length > 1) {
    return `set ${steps.length + 1} is not of the form ${counted ? "(distance,times,delay)" : "(image,delay)"}`;
  }
  if (steps.length > mostSteps) return `there are ${steps.length} sets, and the most is ${mostSteps}`;
  return { steps, repeats: rest === "R", index: 0, taken: 0, idle: 0 };
}

export function hasEnded({ steps, index }: Sequence): boolean {
  return index >= steps.length;
}

/** Lets one call pass, and gives the value that falls due in it. */
export function advanceSequence(sequence: Sequence): number | undefined {
  if (hasEnded(sequence) || sequence.idle-- > 0) return undefined;
  const { value, times, delay } = sequence.steps[sequence.index];
  sequence.idle = delay;
  if (++sequence.taken >= times) {
    sequence.taken = 0;
    sequence.index++;
    if (sequence.repeats) sequence.index %= sequence.steps.length;
  }
  return value;
}
