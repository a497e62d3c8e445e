// The stored shape of the three programs, and snapshots that were saved in the middle of their work.
import test from "ava";
import { readdirSync } from "node:fs";
import { checkShape, versionOf } from "../../src/base/stored/format.js";
import { format, type MenusState } from "../../src/mouse-menus/stored/format.js";
import type { Machine } from "../../src/scripting/machine.js";
import { launch, pcOf } from "../support/guest.js";
import { command, testNeeding } from "../support/needs.js";
import { assertShapeIsRecorded } from "../support/shape-lock.js";
import { MOMENTS, PAD_FILE } from "./moments.js";

const SAMPLES = "test/mouse-menus/samples";
const savedState = (machine: Machine) => structuredClone(pcOf(machine).board.states.save().menus) as MenusState;

test("the stored shape is the recorded one", (t) => {
  assertShapeIsRecorded(t, "menus", versionOf(format), format.shape.text);
});

for (const [name, { files, exec, options, before, after, shows }] of Object.entries(MOMENTS)) {
  const declare = options?.allowRexx ? testNeeding(command("regina", "regina-rexx")) : test;
  const finish = async (machine: Machine) => {
    await after(machine);
    await machine.runFor(500);
    await machine.close();
    return machine.screen.text();
  };

  for (const sample of readdirSync(SAMPLES).filter((file) => file.startsWith(`${name}-v`))) {
    declare(`${sample} restores and runs to its end`, async (t) => {
      t.regex(await finish(await launch({ restore: `${SAMPLES}/${sample}`, ...options })), shows);
    });
  }

  declare(`${name} has the declared shape, and ends alike whether it is restored or not`, async (t) => {
    const machine = await launch({ drives: { C: { ...PAD_FILE, ...files } }, exec, ...options });
    await before(machine);
    checkShape(format.shape, savedState(machine), "menus");
    const restored = await launch({ restore: await machine.snapshot(), ...options });
    for (const one of [machine, restored]) t.regex(await finish(one), shows);
  });
}

test("state that no run can bring about is refused", async (t) => {
  const machine = await launch({ restore: `${SAMPLES}/rat-menu-v1.snapshot` });
  t.teardown(() => machine.close());
  const damages: ((residents: Map<string, object>) => unknown)[] = [
    (residents) => Object.assign(residents.get("rat") ?? {}, { speed: { x: 0, y: 16 } }),
    (residents) => Object.assign(residents.get("rat") ?? {}, { shown: [7] }),
    (residents) => Object.assign(residents.get("mousekb") ?? {}, { travel: { x: NaN, y: 0 } }),
    (residents) => residents.set("cmmouse", residents.get("rat") ?? {}),
  ];
  t.true(format.shape.is(savedState(machine)));
  for (const damage of damages) {
    const state = savedState(machine);
    damage(state.residents);
    t.false(format.shape.is(state), String(damage));
  }
});
