import test from "ava";
import { StateRegistry } from "../../src/base/state.js";

test("a restore fills typed arrays in place and leaves parts that the saved state lacks", (t) => {
  const states = new StateRegistry();
  const latches = new Uint8Array(2);
  const chip = states.keep("chip", { mode: 0, latches });
  const newerChip = states.keep("newer chip", { mode: 7 });
  states.restore({ chip: { mode: 3, latches: Uint8Array.of(1, 2) } });
  t.is(chip.mode, 3);
  t.deepEqual([...latches], [1, 2]);
  t.is(newerChip.mode, 7);
});
