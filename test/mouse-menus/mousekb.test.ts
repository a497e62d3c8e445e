import test from "ava";
import { mousekb } from "../../src/mouse-menus/mousekb/index.js";
import { launch } from "../support/guest.js";
import { DOWN, LEFT, RIGHT, startPad, UP, type Pad } from "./rig.js";

async function everyKey({ machine, roll, keys }: Pad) {
  for (const [x, y] of [
    [0, -16],
    [8, 0],
    [0, 16],
    [-8, 0],
  ])
    await roll(x, y);
  for (const button of ["left", "middle", "right"] as const) await machine.mouse.click(undefined, { button });
  return keys();
}

const STANDARD = [UP, RIGHT, DOWN, LEFT, "1C0D", "2E03", "011B"];

test("the standard keys are the arrows, Enter, Ctrl+C and Esc", async (t) => {
  t.deepEqual(await everyKey(await startPad(t, { exec: ["MOUSEKB", "GUEST"] })), STANDARD);
});

test("/N /E /S /W /L /M /R set a character or an extended key, and a second run changes the resident copy", async (t) => {
  const pad = await startPad(t, { exec: ["MOUSEKB /N048/e079f /S200", "mousekb /W071F /L065 /M059F /R032", "GUEST"] });
  t.deepEqual(await everyKey(pad), ["0B30", "4F00", "00C8", "4700", "1E41", "3B00", "3920"]);
});

test("/I undoes the options before it, but not those after it", async (t) => {
  const pad = await startPad(t, { mousekb: "/N048 /H0" });
  mousekb(pad.machine, "/L065 /I /R032");
  t.deepEqual(await everyKey(pad), [...STANDARD.slice(0, -1), "3920"]);
});

test("each step of /H and /V gives half as many keys again", async (t) => {
  const { machine, roll, keys } = await startPad(t);
  const counts = [];
  for (const level of [4, 5, 6, 7]) {
    mousekb(machine, `/H${level} /V${11 - level}`);
    await roll(97, 193);
    const read = await keys();
    counts.push([RIGHT, DOWN].map((key) => read.filter((own) => own === key).length));
  }
  t.deepEqual(counts, [
    [8, 27],
    [12, 18],
    [18, 12],
    [27, 8],
  ]);
});

test("/A1 follows a slant, and /A0 only its main direction", async (t) => {
  const { machine, roll, keys } = await startPad(t, { mousekb: "/A0" });
  await roll(32, 32);
  await roll(8, -48);
  t.deepEqual(await keys(), [RIGHT, RIGHT, RIGHT, RIGHT, UP, UP, UP]);
  mousekb(machine, "/A1");
  await roll(32, 32);
  t.deepEqual(await keys(), [RIGHT, DOWN, RIGHT, RIGHT, DOWN, RIGHT]);
});

test("/X puts it to sleep, and the next command wakes it with its settings", async (t) => {
  const pad = await startPad(t, { exec: ["MOUSEKB /L065", "MOUSEKB /X", "GUEST"] });
  t.deepEqual(await everyKey(pad), []);
  mousekb(pad.machine);
  t.is((await everyKey(pad))[4], "1E41");
});

test("/Q prints nothing; /? and a faulty option print the help", async (t) => {
  const machine = await launch();
  t.teardown(() => machine.close());
  t.like(await machine.exec("MOUSEKB /?"), { exitCode: 0 });
  t.is((await machine.exec("MOUSEKB")).stdout, "MOUSEKB is installed.\r\n");
  t.like(await machine.exec("MOUSEKB /Q"), { stdout: "", exitCode: 0 });
  for (const option of ["/?", "/H", "/H10", "/L13", "/L256", "/A2", "/Z", "H5"]) {
    const { stdout, exitCode } = await machine.exec(`MOUSEKB /Q ${option}`);
    t.regex(stdout, /\/Nxxx\[F\] +Key for moving up/);
    t.is(exitCode, option === "/?" ? 0 : 1);
  }
});

test("a faulty line changes nothing", async (t) => {
  const pad = await startPad(t, { mousekb: "" });
  t.throws(() => mousekb(pad.machine, "/L065 /Z"), { message: /no option "\/Z"/ });
  t.deepEqual(await everyKey(pad), STANDARD);
});

test("the example draws with the mouse", async (t) => {
  const machine = await launch({ target: "examples/menus/draw.bat" });
  t.teardown(() => machine.close());
  await machine.play("{until F3=Exit}{click 45,14}{click 70,18}");
  t.deepEqual(
    [4, 8].map((row) => machine.screen.lines()[row].indexOf("*")),
    [5, 31],
  );
  await machine.mouse.click(undefined, { button: "right" });
  t.like(await machine.waitForExit(), { exitCode: 0 });
});

test("without a mouse driver the command says so", async (t) => {
  const machine = await launch({ mouse: false });
  t.teardown(() => machine.close());
  t.like(await machine.exec("MOUSEKB"), {
    exitCode: 1,
    stdout: "MOUSEKB needs a mouse driver, and there is none.\r\n",
  });
});
