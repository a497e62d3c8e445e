import { shared, testNeeding } from "../support/needs.js";
import { runVectors } from "./vectors/runner.js";

const VECTORS = shared("cpu-vectors");
const test = testNeeding(VECTORS);

test("the interpreter does what real chips did in every recorded case", (t) => {
  const { passed, failures } = runVectors(VECTORS.path, "interpreter");
  t.deepEqual(failures.slice(0, 10), []);
  t.true(passed > 100_000);
});

test("so does the baseline", (t) => {
  const { passed, failures, fellBack } = runVectors(VECTORS.path, "baseline", 60);
  t.deepEqual(failures.slice(0, 10), []);
  t.true(fellBack < passed / 2);
});

// Each case compiles a module, so the whole set is left to `npm run vectors`.
test("so does compiled code, in the first cases of every opcode", (t) => {
  const { passed, failures, fellBack } = runVectors(VECTORS.path, "compiler", 6);
  t.deepEqual(failures.slice(0, 10), []);
  t.true(fellBack < passed / 4);
});
