import test, { type ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { launch, type Machine } from "realmode";
import { toolkit } from "../../src/ts-bindings/toolkits/wgt/toolkit.js";
import { MICROSOFT_C } from "../../test/support/outside/microsoft-c.js";
import { testNeeding } from "../../test/support/needs.js";
import { buildWithC } from "../../test/support/toolkits.js";
import { makeData } from "./data.js";
import { playGame } from "./game.js";

const DATA = readFileSync("examples/game/game.dat");
/** Running from frame 10, the robot meets the first slime and starts again. These jumps then take it to the flag. */
const JUMPS = [142, 206, 362, 522, 604, 690];
/** `down` gives a program with a keyboard handler of its own a tenth of a second. */
const FRAMES_TO_PRESS = 8;

/** Plays the same keys at the same frames, and gives a digest of each frame and the name of each sound. */
async function record(t: ExecutionContext, start: (machine: Machine) => Promise<unknown>, files = {}) {
  const frames: string[] = [];
  const sounds: [frame: number, name: string][] = [];
  const voices = new Map<string, string>();
  const machine = await launch({
    drives: { C: { "GAME.DAT": DATA, ...files } },
    trace(line) {
      const [pointer] = /\w{4}:\w{4}/.exec(line) ?? [""];
      if (line.startsWith("wgt wloadvoc")) voices.set(pointer, line.split('"')[1]);
      if (line.startsWith("wgt wplayvoc")) sounds.push([frames.length, voices.get(pointer) ?? ""]);
      if (!line.startsWith("wgt wretrace")) return;
      frames.push(createHash("sha1").update(machine.readMemory(0xa0000, 64_000)).digest("hex"));
    },
  });
  t.teardown(() => machine.close());

  async function reach(frame: number) {
    await machine.waitFor(() => frames.length >= frame);
    // Away from the start of a frame, when the keys are read.
    await machine.runFor(3);
  }

  async function act() {
    await reach(10 - FRAMES_TO_PRESS);
    await machine.keyboard.down("Right");
    for (const frame of JUMPS) {
      await reach(frame - FRAMES_TO_PRESS);
      await machine.keyboard.down("Space");
      await reach(frame + 1);
      await machine.keyboard.up("Space");
    }
    await reach(730);
    const ending = machine.screen.lines()[24];
    await machine.keyboard.down("Esc");
    return ending;
  }

  const [result, ending] = await Promise.all([start(machine), act()]);
  return { result, ending, frames, sounds };
}

test("game.dat is what data.ts makes", async (t) => {
  const machine = await launch({ drives: { C: {} } });
  t.teardown(() => machine.close());
  await makeData(machine);
  t.true(DATA.equals(machine.files.read("GAME.DAT")));
});

test("the robot can be hurt, take gems and reach the flag", async (t) => {
  const { result, ending, frames, sounds } = await record(t, playGame);
  const times = (sound: string) => sounds.filter(([, name]) => name === sound).length;
  t.regex(ending, /Gems 6 +You made it/);
  t.deepEqual(result, { gems: 6, frames: frames.length });
  t.deepEqual([times("OUCH.VOC"), times("JUMP.VOC")], [1, JUMPS.length]);
  t.true(new Set(frames).size > 650);
});

testNeeding(MICROSOFT_C)("C and TypeScript give the same frames and sounds for the same keys", async (t) => {
  const program = await buildWithC(toolkit, readFileSync("examples/game/game.c"), { model: "large" });
  const { result, ...inC } = await record(t, (machine) => machine.exec("GAME"), { "GAME.EXE": program });
  const { frames, sounds, ending } = await record(t, playGame);
  t.deepEqual(inC, { frames, sounds, ending });
  t.like(result, { exitCode: 0, stdout: `6 gems in ${frames.length} frames\r\n` });
});
