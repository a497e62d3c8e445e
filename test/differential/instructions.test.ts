// The chips' recordings lack 32-bit and x87 instructions, so v86 stands in. REALMODE_SEED chooses other sequences.
import type { ExecutionContext } from "ava";
import type { Engine } from "../../src/cpu/cpu.js";
import { command, testNeeding } from "../support/needs.js";
import { Random } from "../support/random.js";
import { integerSequence } from "./random-integer.js";
import { Result, x87Sequence } from "./random-x87.js";
import { Field, runOnBoth, type Sequence } from "./sequences.js";

const test = testNeeding(command("nasm"));
const SEED = process.env.REALMODE_SEED ?? "1";
const BATCHES = 8;
const BATCH_SIZE = 400;
const X87_TOLERANCE = 2 ** -48;

const everyFourthCompiled = (batch: number): Engine => (batch % 4 === 0 ? "auto" : "interpreter");

/** `settle` removes from both records what may differ. */
async function agree<Case extends Sequence>(
  t: ExecutionContext,
  generate: (random: Random) => Case,
  engineOf: (batch: number) => Engine,
  settle: (sequence: Case, ours: Buffer, theirs: Buffer) => void,
) {
  const failures: string[] = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    const random = new Random(`${SEED} ${batch}`);
    const sequences = Array.from({ length: BATCH_SIZE }, () => generate(random));
    (await runOnBoth(sequences, engineOf(batch))).forEach(({ ours, theirs }, index) => {
      const sequence = sequences[index];
      if (theirs.equals(sequence.record)) failures.push(`v86 did not run ${sequence.lines.join("; ")}`);
      settle(sequence, ours, theirs);
      const at = ours.findIndex((byte, offset) => byte !== theirs[offset]) & ~7;
      if (at < 0) return;
      const [our, their] = [ours, theirs].map((record) => record.toString("hex", at, at + 8));
      failures.push(`${sequence.lines.join("; ")}: at ${at}, ours ${our}, v86 ${their}`);
    });
  }
  t.deepEqual(failures.sort((a, b) => a.length - b.length).slice(0, 12), [], `${failures.length} sequences differ`);
}

test.serial("random 32-bit sequences agree with v86", (t) =>
  agree(t, integerSequence, everyFourthCompiled, ({ undefinedFlags }, ...records) => {
    for (const record of records) record.writeUInt16LE(record.readUInt16LE(Field.Flags) & ~undefinedFlags, Field.Flags);
  }),
);

test.serial("random x87 sequences agree with v86", (t) =>
  agree(
    t,
    x87Sequence,
    () => "interpreter",
    ({ exact }, ours, theirs) => {
      const [our, their] = [ours, theirs].map((record) => record.readDoubleLE(Result.Stack));
      const close = Math.abs(our - their) <= X87_TOLERANCE * Math.max(1, Math.abs(their));
      if (!exact && close) ours.writeDoubleLE(their, Result.Stack);
    },
  ),
);
