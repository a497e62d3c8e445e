import test from "ava";
import { checkShape, versionOf } from "../../src/base/stored/format.js";
import { format } from "../../src/ts-bindings/host/stored/format.js";
import { storedVersionOf, type AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { CATALOGUE } from "../../src/ts-bindings/toolkits/catalogue.js";
import { COMPANIONS } from "../../src/ts-bindings/toolkits/companions.js";
import { assertShapeIsRecorded } from "../support/shape-lock.js";

const waitsOf = ({ routines }: AnyToolkit) => Object.entries(routines).filter(([, { step }]) => step);

/** Snapshots name handlers and waiting routines too. */
function storedText(toolkit: AnyToolkit): string {
  const waits = waitsOf(toolkit).map(([name, { progress }]) => `${name} waits with ${progress?.text}`);
  const handlers = Object.keys(toolkit.handlers ?? {}).map((name) => `handler ${name}`);
  return [`state ${toolkit.stored?.state?.text ?? "none"}`, ...waits.sort(), ...handlers.sort()].join("\n");
}

test("the layer's own part has the shape that was recorded", (t) => {
  assertShapeIsRecorded(t, "parts/host calls", versionOf(format), format.shape.text);
});

for (const [name, load] of Object.entries({ ...CATALOGUE, ...COMPANIONS })) {
  test(`${name} declares all that it stores, in the shape that was recorded`, async (t) => {
    const { toolkit } = await load();
    const undeclared = waitsOf(toolkit).flatMap(([routine, { progress }]) => (progress ? [] : [routine]));
    if (toolkit.state && !toolkit.stored?.state) undeclared.push("the state");
    if (!t.deepEqual(undeclared, [], "These need a shape.")) return;
    if (toolkit.stored?.state) checkShape(toolkit.stored.state, toolkit.state?.(), "the first state");
    assertShapeIsRecorded(t, `toolkit ${name}`, storedVersionOf(toolkit), storedText(toolkit));
  });
}
