import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { toolkit } from "../../../../src/ts-bindings/toolkits/wgt/toolkit.js";
import { FREE_PASCAL } from "../../../support/outside/free-pascal.js";
import { launch as launchMachine, pcOf } from "../../../support/guest.js";
import { MICROSOFT_C } from "../../../support/outside/microsoft-c.js";
import { testNeeding } from "../../../support/needs.js";
import { buildWithC, buildWithPascal, FREEDOS, MODELS } from "../../../support/toolkits.js";
import { launch } from "../kit.js";

const source = (name: string) => readFileSync(`test/toolkits/wgt/libraries/${name}`, "latin1");

async function tour(t: ExecutionContext, program: Uint8Array, freedos = false) {
  const machine = await launch(t, program, { files: { "GAME.DAT": readFileSync("examples/game/game.dat") }, freedos });
  machine.setJoystick(0, { button2: true });
  await machine.waitForIdle();
  await machine.play("{click 45,4}{click 45,25}{End}{Enter}");
  t.is((await machine.waitForExit()).exitCode, 0);
  await machine.runFor(100);
  const levels: number[] = [];
  pcOf(machine).chipset.mixer.listen(8000, (samples) => levels.push(...samples));
  await machine.runFor(500);
  t.deepEqual(new Set(levels), new Set([0]), "the music ends with its program");
}

testNeeding(FREE_PASCAL)("Pascal uses the add-on libraries", (t) =>
  tour(t, buildWithPascal(toolkit, source("tour.pas"))),
);

testNeeding(FREE_PASCAL)("a machine is saved in a menu, in the file selector and while a sound plays", async (t) => {
  const files = { "GAME.DAT": readFileSync("examples/game/game.dat") };
  let machine = await launch(t, buildWithPascal(toolkit, source("tour.pas")), { files });
  machine.setJoystick(0, { button2: true });
  await machine.waitForIdle();
  for (const script of ["{click 45,4}", "{click 45,25}{End}", "{Enter}"]) {
    await machine.play(script);
    t.true(machine.running);
    const restored = await launchMachine({ restore: await machine.snapshot() });
    t.teardown(() => restored.close());
    machine = restored;
  }
  t.is((await machine.waitForExit()).exitCode, 0);
});

testNeeding(FREE_PASCAL, FREEDOS)("the add-on libraries work under FreeDOS", (t) =>
  tour(t, buildWithPascal(toolkit, source("tour.pas")), true),
);

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`${model}-model C uses the add-on libraries`, async (t) =>
    tour(t, await buildWithC(toolkit, source("tour.c"), { model })),
  );
}

for (const model of ["small", "large"] as const) {
  testNeeding(MICROSOFT_C)(`${model}-model C may take names of the libraries that it leaves out`, async (t) => {
    const program = `#include <wgt4.h>
      typedef struct { float x, y, z; } point3d;
      int sx, sy, joystick, worldx = 7; char s[2] = "A";
      int overlap(void) { return 1; }
      int main(void) { vga256(); return sx + sy + joystick + worldx + s[0] + overlap(); }`;
    const machine = await launch(t, await buildWithC(toolkit, program, { model }));
    t.is((await machine.waitForExit()).exitCode, 7 + 65 + 1);
  });
}
