// How many trivial host calls a guest makes in a second, through the SDK's own stub.
import { declarations, defineToolkit, word } from "../src/ts-bindings/declare.js";
import { generateSdk } from "../src/sdk/sdk.js";
import { assemble, runGuest } from "../test/support/guest.js";
import type { Settings } from "./compare.js";
import { printRow, stopwatch } from "./measure.js";

const ROUNDS = 100;
const CALLS_A_ROUND = 50_001;

const toolkit = defineToolkit({
  name: "trivial",
  title: "One trivial routine",
  context: () => undefined,
  routines: { next: declarations<undefined>().routine("Adds 1.", [word("value")], word, (_, { value }) => value + 1) },
});

const LOOP = `
        xor     ax, ax
        mov     si, ${ROUNDS}
round:  mov     cx, ${CALLS_A_ROUND}
again:  hostcall next, ax
        loop    again
        dec     si
        jnz     round
        mov     ah, 4Ch
        int     21h`;

export async function timeHostCalls({ runs, clock }: Settings): Promise<void> {
  const program = assemble(Buffer.from(generateSdk(toolkit, "small")["trivial.inc"]).toString("latin1") + LOOP);
  const calls = ROUNDS * CALLS_A_ROUND;
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const cost = stopwatch();
    const { exitCode } = await runGuest(program, { toolkits: [toolkit], timeout: Infinity });
    best = Math.min(best, cost()[clock]);
    if (exitCode !== calls % 256) throw new Error(`the host calls counted to ${exitCode}, not ${calls % 256}`);
  }
  printRow("host calls a second", [`${(calls / best / 1000).toFixed(1)} million`]);
}
