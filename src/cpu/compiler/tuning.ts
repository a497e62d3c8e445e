/** When code is worth compiling. Tests lower the numbers. */
export interface Tuning {
  /** What the interpreter runs before the baseline starts. A shorter run would not win back what that costs. */
  readonly ticksAlone: number;
  /** Runs of a block between two looks at it. */
  readonly warm: number;
  /** Runs of a block before a region starts there: in a new machine, and in one that has been busy for long. */
  readonly hot: number;
  readonly hotWhenOld: number;
  /** A new region leaves out what has run this many times less often than its start had to. */
  readonly coldShare: number;
  readonly mostSteps: number;
  /** Passages between regions before the compiler looks for regions to merge, and how many it then looks at. */
  readonly passagesBeforeMerging: number;
  readonly sampleSize: number;
  readonly mostMergedSteps: number;
  /** Passages that merging must have been able to save, for each instruction that it compiles again. */
  readonly passagesPerStep: number;
  /** How often an instruction is left to the interpreter before it is compiled, if need be to call the host. */
  readonly fallbacks: number;
}

export const USUAL_TUNING: Tuning = {
  ticksAlone: 30_000,
  warm: 500,
  hot: 20_000,
  hotWhenOld: 2000,
  coldShare: 64,
  mostSteps: 500,
  passagesBeforeMerging: 200_000,
  sampleSize: 300,
  mostMergedSteps: 1200,
  passagesPerStep: 5000,
  fallbacks: 1000,
};

/** In ticks. */
const HALF_LIFE = 20_000_000;

/** The longer a machine has been busy, the longer it is likely to go on, and the more compiling will repay. */
export function hotRuns({ hot, hotWhenOld }: Tuning, age: number): number {
  return Math.max(hotWhenOld, Math.floor(hot / (1 + age / HALF_LIFE)));
}
