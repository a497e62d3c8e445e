// The joystick and 3D libraries.
import test from "ava";
import { open } from "../kit.js";

test("joysticks are found, and read from their centre", async (t) => {
  const { kit, machine } = await open(t);
  const [first, second] = [kit.create("joystick"), kit.create("joystick")];
  t.deepEqual([kit.wcheckjoystick(), kit.wreadjoystick(first), await kit.wcalibratejoystick(first)], [0, 0, 0]);
  machine.setJoystick(1);
  t.is(kit.wcheckjoystick(), 2);
  machine.setJoystick(0);
  t.is(kit.wcheckjoystick(), 3);
  kit.winitjoystick(first, 0);
  kit.winitjoystick(second, 1);
  machine.setJoystick(0, { x: -1, y: 0.5, button1: true });
  machine.setJoystick(1, { x: 1, button2: true });
  t.deepEqual([kit.wreadjoystick(first), kit.wreadjoystick(second)], [1, 1]);
  t.like(first, { x: -100, y: 50, buttons: 1 });
  t.like(second, { x: 100, y: 0, buttons: 2 });
});

test("a joystick is calibrated by its corners or by a swirl", async (t) => {
  const { kit, machine } = await open(t);
  const stick = kit.create("joystick");
  async function calibrate(...moves: { x?: number; y?: number; button1?: boolean }[]) {
    const calibration = kit.wcalibratejoystick(stick);
    for (const move of moves) {
      machine.setJoystick(0, move);
      await machine.runFor(100);
    }
    return [await calibration, stick.xrange, stick.yrange];
  }
  machine.setJoystick(0);
  kit.winitjoystick(stick, 0);
  t.deepEqual(await calibrate({ x: -0.5, y: -0.2, button1: true }), [1, 50, 20]);
  // The first press is still held at the start of the second call.
  t.deepEqual(await calibrate({ x: -0.5, y: -0.2, button1: true }, {}, { x: 0.4, y: 0.6, button1: true }), [1, 50, 60]);
  t.deepEqual(await calibrate({ x: 1 }, { y: -0.9 }, { button1: true }), [1, 100, 90]);
  machine.setJoystick(0);
  t.is((await Promise.all([kit.wcalibratejoystick(stick), machine.keyboard.press("Esc")]))[0], 0);
});

test("points are rotated about the origin, scaled and moved", async (t) => {
  const { kit } = await open(t);
  const points = [{ x: 100, y: 20, z: 3, sx: 7, sy: 8 }, kit.create("point3d")];
  function rotated(...angles: [number, number, number] | []) {
    const results: typeof points = [];
    if (angles.length === 3) kit.wsetrotation(...angles);
    kit.wrotatepoints(points, results, 1);
    return results.flatMap(Object.values);
  }
  kit.winit3d();
  t.deepEqual(rotated(90, 0, 0), [100, -3, 20, 7, 8]);
  t.deepEqual(rotated(0, 90, 0), [3, 20, -100, 7, 8]);
  t.deepEqual(rotated(0, 0, 30), [77, 67, 3, 7, 8]);
  t.deepEqual(rotated(90, 0, 90), [3, 100, 20, 7, 8]);
  kit.winit3d();
  t.deepEqual(rotated(), [100, 20, 3, 7, 8]);
  Object.assign(kit, { origin_x: 90, origin_y: 20, origin_z: 1, sx: 2, sy: 3, sz: 4, move_x: 1, move_y: 2, move_z: 3 });
  t.deepEqual(rotated(0, 0, 90), [91, 52, 12, 7, 8]);
});
