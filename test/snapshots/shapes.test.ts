// A stored shape may change only together with a migration.
import test from "ava";
import { versionOf } from "../../src/base/stored/format.js";
import { PART_FORMATS } from "../../src/snapshots/parts/catalogue.js";
import { RECORDING } from "../../src/snapshots/recording/saved-recording.js";
import { SNAPSHOT } from "../../src/snapshots/saved-machine.js";
import { assertShapeIsRecorded } from "../support/shape-lock.js";

const PARTS = Object.entries(PART_FORMATS).map(([name, format]) => [`parts/${name}`, format] as const);

test("each stored shape is the one that was recorded for its version", (t) => {
  for (const [name, format] of [["snapshot", SNAPSHOT], ["recording", RECORDING], ...PARTS] as const) {
    assertShapeIsRecorded(t, name, versionOf(format), format.shape.text);
  }
});
