import { testNeeding } from "../support/needs.js";
import { buildWorker, fuzz } from "./supervisor.js";
import { TARGETS } from "./targets.js";

/** Far beyond any slow case: this only keeps an endless loop from holding up the suite. */
const HANG_SECONDS = 200;

const worker = buildWorker("build/test/fuzz-worker");

for (const [target, { cases, needs = [] }] of Object.entries(TARGETS)) {
  testNeeding(...needs).serial(`random ${target} cause no exception, hang or escape`, async (t) => {
    const { refused, faults } = await fuzz(worker, { target, seed: "suite", first: 0, end: cases }, HANG_SECONDS);
    t.deepEqual(faults, []);
    t.true(refused < cases, "no case got past the first check");
  });
}
