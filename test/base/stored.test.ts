import test from "ava";
import { checkShape, openStored, storedFormat } from "../../src/base/stored/format.js";
import * as shape from "../../src/base/stored/shape.js";

const timer = shape.record({
  period: shape.integer(1, 65536),
  names: shape.list(shape.text),
  note: shape.optional(shape.text),
});

test("a fault is named by its path and its cause", (t) => {
  const faults: [unknown, string][] = [
    [{ period: 0, names: [] }, "timer.period is not integer 1..65536"],
    [{ period: 1.5, names: [] }, "timer.period is not integer 1..65536"],
    [{ period: 1, names: ["a", 2] }, "timer.names.1 is not text"],
    [{ period: 1, names: null }, "timer.names is not a list"],
    [{ period: 1 }, "timer.names is missing"],
    [{ period: 1, names: [], renamed: 1 }, "timer.renamed is not declared"],
    [new Map(), "timer is not a record"],
  ];
  for (const [value, message] of faults) t.throws(() => checkShape(timer, value, "timer"), { message });
});

test("a value that passes is given back itself", (t) => {
  const value = { period: 65536, names: [] };
  t.is(checkShape(timer, value, "timer"), value);
});

test("NaN is in no range, and a typed array has its type and length", (t) => {
  t.deepEqual([NaN, Infinity, -1, 0.5].map(shape.number(0, Infinity).is), [false, true, false, true]);
  t.deepEqual([new Uint8Array(2), new Uint8Array(3), new Int8Array(2)].map(shape.bytes(2).is), [true, false, false]);
});

test("migrations run in order from the stored version on, and a newer version is refused", (t) => {
  const format = storedFormat(shape.text, ...[..."abc"].map((mark) => (old: string) => old + mark));
  t.deepEqual(
    [1, 3, 4].map((version) => openStored(format, "", version, "it")),
    ["abc", "c", ""],
  );
  t.throws(() => openStored(format, "", 5, "it"), { message: /version 5 .* up to 4; upgrade realmode/ });
  t.throws(() => openStored(format, 7, 4, "it"), { message: "it is not text" });
});
