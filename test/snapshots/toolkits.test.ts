// Snapshots inside the waits of every toolkit in the catalogue.
import test from "ava";
import { isDeepStrictEqual } from "node:util";
import { pcOf, type Machine } from "../../src/scripting/machine.js";
import { gateOf } from "../../src/ts-bindings/host/gate.js";
import { openToolkit } from "../../src/ts-bindings/host/script-calls.js";
import type { AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { toolkit as ultrawin } from "../../src/ts-bindings/toolkits/ultrawin/toolkit.js";
import { toolkit as sample } from "./counter.js";
import { Dice } from "../fuzz/dice.js";
import { Caller, SETS_UP } from "../fuzz/host-calls.js";
import { Program } from "../fuzz/program.js";
import { launch, launchGuest } from "../support/guest.js";
import { outcomeOf } from "./outcome.js";
import { POPUP } from "./programs/programs.js";

const TRIES = 12;
/** Set to try every wait of each toolkit, and not only until a few have been caught. */
const THOROUGH = process.env.SNAPSHOTS_THOROUGH !== undefined;
const ENOUGH = 2;
const [DOWN, LETTER, ENTER, ESCAPE] = [0xe050, 0x1e, 0x1c, 0x01];

/** Gives numbers that fit on a screen, so that a routine is likely to accept them. */
class TameDice extends Dice {
  override number(): number {
    return 1 + this.below(this.pick([1, 12]));
  }
}

/** Sets the toolkit up, makes some calls at random, waits in `routine`, and makes some more. */
function guestFor(toolkit: AnyToolkit, routine: string, seed: string): Uint8Array {
  const dice = new TameDice(seed);
  const all = Object.entries(toolkit.routines);
  const quick = all.filter(([name, { kind }]) => ["plain", "calling"].includes(kind) && !/exit|end|deinit/i.test(name));
  const setUps = quick.filter(([name]) => SETS_UP.test(name));
  const program = new Program(dice, ["One", "Two words"]);
  const caller = new Caller(dice, program, toolkit.name, false);
  const before = [
    ...setUps.filter(([name]) => /init|vga256|^mouopen/i.test(name)),
    ...dice.times(3, () => dice.pick(setUps)),
  ];
  const some = () => dice.times(6, () => dice.pick(quick));
  const calls = [...before, ...some(), all.find(([name]) => name === routine), ...some()];
  for (const entry of calls) if (entry) caller.call(entry);
  return program.bytes();
}

async function press(machine: Machine, ...keys: number[]) {
  for (const key of keys) {
    for (const down of [true, false]) pcOf(machine).input.send({ type: "key", key, down });
    await machine.runFor(20);
  }
}

async function goOn(machine: Machine) {
  await press(machine, LETTER, DOWN);
  for (const down of [true, false]) {
    pcOf(machine).input.send({ type: "mouse-button", button: 0, down });
    await machine.runFor(60);
  }
  await press(machine, ENTER, ESCAPE);
  const ended = { ...outcomeOf(machine), state: structuredClone(gateOf(pcOf(machine)).saved) };
  await machine.close();
  return ended;
}

const isWaiting = (machine: Machine) => gateOf(pcOf(machine)).saved.sessions.some(({ waits }) => waits.size > 0);

for (const toolkit of await loadAllToolkits()) {
  const routines = Object.entries(toolkit.routines);
  const waiting = routines.filter(([, { kind }]) => kind === "waiting").map(([name]) => name);

  test.serial(`${toolkit.name}: a guest goes on alike after a restore in a wait`, async (t) => {
    const caught = [];
    // A toolkit without waits is saved between two calls.
    for (const routine of waiting.length > 0 ? waiting.toReversed() : [""]) {
      if (caught.length === ENOUGH && !THOROUGH) break;
      for (let attempt = 0; attempt < TRIES; attempt++) {
        const machine = await launchGuest(guestFor(toolkit, routine, `${routine} ${attempt}`), { exec: [] });
        const { runner, board } = pcOf(machine);
        // Some routines wait only for a button to be let go, or only with a joystick.
        if (attempt % 2 === 1) machine.setJoystick(0);
        if (attempt % 2 === 1) pcOf(machine).input.send({ type: "mouse-button", button: 0, down: true });
        await machine.runFor(100);
        machine.start("GUEST");
        const begun = () => gateOf(pcOf(machine)).saved.sessions.length > 0;
        if (routine) await runner.runUntil(() => isWaiting(machine) || !machine.running, runner.deadlineIn(1));
        else while (!begun()) await runner.runUntil(() => false, board.clock.now + 500);
        if (routine && !isWaiting(machine)) continue;
        const restored = await launch({ restore: await machine.snapshot() });
        const [actual, expected] = [await goOn(restored), await goOn(machine)];
        // Ava's own comparison is slow on large states.
        if (!isDeepStrictEqual(actual, expected)) t.deepEqual(actual, expected, routine);
        caught.push(routine);
        break;
      }
    }
    // Some return at once from arguments that were made up.
    if (THOROUGH)
      t.log(`${caught.length} of ${waiting.length}; not`, waiting.filter((name) => !caught.includes(name)).join());
    t.true(caught.length > 0);
  });
}

test("a guest is restored inside a callback that waits for a key", async (t) => {
  const machine = await launchGuest(POPUP);
  await machine.keyboard.press("F1");
  const again = await launch({ restore: await machine.snapshot() });
  const twice = await launch({ restore: await again.snapshot() });
  for (const one of [machine, again, twice]) {
    await one.keyboard.type("12");
    t.is((await one.waitForExit()).exitCode, 0x31 + 0x32);
  }
});

test("a script's wait is taken up by the same call after a restore, and goes on in the saved machine", async (t) => {
  const machine = await launch({ toolkits: [sample] });
  const pending = (await openToolkit(machine, sample)).count_keys();
  await machine.keyboard.type("abc");
  const before = machine.time;
  const restore = await machine.snapshot();
  t.true(machine.time - before < 20, "the wait does not run on while the snapshot is packed");
  await machine.keyboard.type("d\n");
  t.is(await pending, 4);

  await t.throwsAsync(launch({ restore }), { message: /uses the toolkit counter, which was not given/ });
  const restored = await launch({ restore, toolkits: [sample] });
  t.is((await restored.exec("ECHO idle")).stdout, "idle\r\n");
  const kit = await openToolkit(restored, sample);
  t.is((await Promise.all([kit.count_keys(), restored.keyboard.type("de\n")]))[0], 5);
  t.is((await Promise.all([kit.count_keys(), restored.keyboard.type("f\n")]))[0], 1);
});

test("a function of the script from before a restore is forgotten, not mistaken for a new one", async (t) => {
  const machine = await launch();
  (await openToolkit(machine, ultrawin)).set_key_func(() => 1);
  const restored = await launch({ restore: await machine.snapshot() });
  const kit = await openToolkit(restored, ultrawin);
  kit.set_idle_func(() => 1);
  t.is((await Promise.all([kit.get_key(), restored.keyboard.type("a")]))[0], 0x61);
});

test("state that is not plain data is refused by name", async (t) => {
  const toolkit = { ...sample, state: () => ({ when: new Date() }) };
  const machine = await launch({ toolkits: [toolkit] });
  await openToolkit(machine, toolkit);
  await t.throwsAsync(machine.snapshot(), { message: /cannot save a Date; a toolkit's state must be plain data/ });
});
