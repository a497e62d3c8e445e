// A toolkit's snapshots and programs outlive its later editions.
import test from "ava";
import type { Machine } from "../../src/scripting/machine.js";
import {
  declarations,
  defineToolkit,
  int,
  openToolkit,
  shape,
  variable,
  WAIT,
  type Session,
} from "../../src/sdk/index.js";
import type { AnyToolkit } from "../../src/ts-bindings/host/toolkit.js";
import { launch, launchGuest, NASM } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { buildWithNasm } from "../support/toolkits.js";

type Tally = Session<Record<never, never>, Record<string, number>>;

const ENTER = 0x0d;
const { routine, waiting } = declarations<Tally>();

/** Counts keys until Enter, and adds that to a total. Each edition has its own names for the two numbers. */
function edition(total: string, count: string, more: object = {}) {
  return defineToolkit({
    name: "tally",
    title: "Tally",
    state: () => ({ [total]: 100 }),
    stored: { state: shape.record({ [total]: shape.byte }) },
    context: (session: Tally) => session,
    aliases: { count_alias: "count_keys" },
    routines: {
      add: routine("", [int("amount")], int, ({ state }, { amount }) => (state[total] += amount)),
      count_keys: waiting("", [], int, {
        progress: shape.record({ [count]: shape.count }),
        begin: () => ({ [count]: 0 }),
        *step({ keys, state }, _, progress) {
          for (; keys.peek() !== undefined; progress[count]++) {
            if ((Number(keys.take()) & 0xff) === ENTER) return state[total] + progress[count];
          }
          return WAIT;
        },
      }),
    },
    ...more,
  });
}

const first = edition("total", "count");
const renaming = {
  state: (old: { total: number }) => ({ sum: old.total }),
  progress: { count_keys: (old: { count: number }) => ({ keys: old.count }) },
};
const second = edition("sum", "keys", { stored: { state: shape.record({ sum: shape.byte }), migrations: [renaming] } });

async function savedInWait(toolkit: AnyToolkit): Promise<Uint8Array> {
  const byAlias = {
    ...toolkit,
    aliases: {},
    routines: { ...toolkit.routines, count_alias: toolkit.routines.count_keys },
  };
  const program = buildWithNasm(byAlias, "hostcall add, 20\nhostcall count_alias\nmov ah, 4Ch\nint 21h");
  const machine = await launchGuest(program, { toolkits: [toolkit] });
  await machine.keyboard.type("abc");
  return machine.snapshot().finally(() => machine.close());
}

async function finish(machine: Machine): Promise<number> {
  await machine.keyboard.type("d\n");
  return (await machine.waitForExit()).exitCode;
}

testNeeding(NASM)("a migration carries the state and a wait into the next edition, once", async (t) => {
  const migrated = await launch({ restore: await savedInWait(first), toolkits: [second] });
  const again = await launch({ restore: await migrated.snapshot(), toolkits: [second] });
  t.deepEqual([await finish(migrated), await finish(again)], [124, 124]);
});

testNeeding(NASM)("a restore names what an edition cannot read", async (t) => {
  const restore = await savedInWait(first);
  const unfit: [AnyToolkit, RegExp][] = [
    [edition("sum", "count"), /toolkit tally cannot be used: tally\.state\.total is not declared/],
    [edition("total", "keys"), /tally\.count_keys\.keys is missing/],
    [{ ...first, routines: {} }, /tally has no waiting routine count_keys/],
  ];
  for (const [toolkit, message] of unfit) await t.throwsAsync(launch({ restore, toolkits: [toolkit] }), { message });
  await t.throwsAsync(launch({ restore: await savedInWait(second), toolkits: [first] }), {
    message: /it is in version 2, and this tally reads up to 1/,
  });
});

test("a restore names a handler that an edition has lost", async (t) => {
  const machine = await launch();
  const start = (session: Tally) => session.schedule("ring", 60);
  await openToolkit(machine, edition("total", "count", { start, handlers: { ring() {} } }));
  const restore = await machine.snapshot();
  await t.throwsAsync(launch({ restore, toolkits: [first] }), { message: /tally has no handler ring/ });
});

test("state outside its shape is not saved, and the machine goes on", async (t) => {
  const machine = await launch();
  const kit = await openToolkit(machine, first);
  kit.add(200);
  await t.throwsAsync(machine.snapshot(), { message: /tally\.state\.total is not integer 0\.\.255/ });
  kit.add(-299);
  const restored = await launch({ restore: await machine.snapshot(), toolkits: [first] });
  t.is((await openToolkit(restored, first)).add(0), 1);
});

test("a toolkit without shapes is stored as it is, and its new fields start afresh", async (t) => {
  const machine = await launch();
  (await openToolkit(machine, { ...first, stored: undefined })).add(1000);
  const grown = edition("total", "count", {
    stored: undefined,
    state: () => ({ total: 0, bonus: 5 }),
    routines: { add: routine("", [], int, ({ state }) => state.total + state.bonus) },
  });
  const restored = await launch({ restore: await machine.snapshot(), toolkits: [grown] });
  t.is((await openToolkit(restored, grown)).add(), 1105);
});

const withVariable = edition("total", "count", {
  variables: { bonus: variable("", int, 7) },
  routines: { ...first.routines, add: routine("", [], int, ({ globals }) => ++globals.bonus) },
});

test("a variable that came after a snapshot gets a place and its first value", async (t) => {
  const machine = await launch();
  await openToolkit(machine, first);
  const restored = await launch({ restore: await machine.snapshot(), toolkits: [withVariable] });
  t.is((await openToolkit(restored, withVariable)).add(), 8);
  t.deepEqual(restored.readMemory(0, 4), machine.readMemory(0, 4));
});

testNeeding(NASM)("a variable that came after a program's SDK needs no memory from DOS", async (t) => {
  const takeAllMemory = `mov ah, 4Ah\nmov bx, 1000h\nint 21h\nmov ax, 5803h\nmov bx, 1\nint 21h
    more: mov ah, 48h\nmov bx, -1\nint 21h\ntest bx, bx\njz full\nmov ah, 48h\nint 21h\njmp more\nfull:`;
  const program = buildWithNasm(first, `${takeAllMemory}\nhostcall add, 0\nhostcall add, 0\nmov ah, 4Ch\nint 21h`);
  const machine = await launchGuest(program, { toolkits: [withVariable] });
  t.is((await machine.waitForExit()).exitCode, 9);
});
