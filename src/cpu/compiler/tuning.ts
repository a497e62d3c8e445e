/** When code is worth compiling. Tests lower the numbers. */
export interface Tuning {
  /** Jumps to an instruction before the compiler looks for a retired region that starts there. */
  readonly warm: number;
  /** Runs of an instruction before a region starts there: in a new machine, and in one that has been busy for long. */
  readonly hot: number;
  readonly hotWhenOld: number;
  /** In ticks. A shorter run would not win back what it costs to start the compiler. */
  readonly youngest: number;
  /** A new region leaves out what has run this many times less often than its start had to. */
  readonly coldShare: number;
  readonly mostSteps: number;
  /** Passages between regions before the compiler looks for regions to merge, and how many it then looks at. */
  readonly passagesBeforeMerging: number;
  readonly sampleSize: number;
  readonly mostMergedSteps: number;
  /** How often an instruction leaves compiled code by `Exit.Slow` before it is compiled to call the host. */
  readonly slowRuns: number;
}

export const USUAL_TUNING: Tuning = {
  warm: 30,
  hot: 16_000,
  hotWhenOld: 1500,
  youngest: 300_000,
  coldShare: 8,
  mostSteps: 800,
  passagesBeforeMerging: 300_000,
  sampleSize: 2000,
  mostMergedSteps: 1500,
  slowRuns: 1500,
};

/** In ticks. */
const HALF_LIFE = 20_000_000;

/** The longer a machine has been busy, the longer it is likely to go on, and the more compiling will repay. */
export function hotRuns({ hot, hotWhenOld }: Tuning, age: number): number {
  return Math.max(hotWhenOld, Math.floor(hot / (1 + age / HALF_LIFE)));
}
