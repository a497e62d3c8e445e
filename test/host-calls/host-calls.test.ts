import test from "ava";
import { readFileSync } from "node:fs";
import { generateSdk } from "../../src/sdk/sdk.js";
import { DOSBOX, runOnDosbox } from "../support/outside/dosbox.js";
import { FREE_PASCAL } from "../support/outside/free-pascal.js";
import { NASM } from "../support/guest.js";
import { MICROSOFT_C } from "../support/outside/microsoft-c.js";
import { testNeeding } from "../support/needs.js";
import { buildWithC, buildWithNasm, buildWithPascal, MODELS, toolkitTests } from "../support/toolkits.js";
import { sample } from "./sample.js";

const { open, launch } = toolkitTests(sample);
const source = (name: string) => readFileSync(`test/host-calls/${name}`, "latin1");
const lines = (...text: string[]) => text.map((line) => `${line}\r\n`).join("");
const COMMON = ["7 300000 two 42 70000", "100005 10 2 1", "QUIET ok", "-300000 -300100 33 30 1", "100015", "1", "hi"];
const EXIT = "mov ah, 4Ch\nint 21h";

for (const model of MODELS) {
  testNeeding(MICROSOFT_C)(`a C program passes every kind of value in the ${model} model`, async (t) => {
    const machine = await launch(t, await buildWithC(sample, source("sample.c"), { model }));
    await machine.keyboard.type("hi ");
    const { stdout } = await machine.waitForExit();
    t.is(stdout, lines(...COMMON, "a+bc", "  -12|ab  |003.14|abcdef|z|%", "bye"));
  });
}

testNeeding(FREE_PASCAL)("a Pascal program passes every kind of value", async (t) => {
  const machine = await launch(t, buildWithPascal(sample, source("sample.pas")));
  await machine.keyboard.type("hi ");
  t.is((await machine.waitForExit()).stdout, lines(...COMMON, "bye"));
});

testNeeding(NASM)("a call keeps every register but its results, and each run starts afresh", async (t) => {
  const program = buildWithNasm(
    sample,
    `mov bx, 10
     mov si, 20
     hostcall bump, 1
     hostcall halves, 0305h
     add ax, dx
     add ax, bx
     add ax, si
     add ax, [_counter]
     ${EXIT}`,
  );
  const machine = await launch(t, program);
  t.is((await machine.waitForExit()).exitCode, 3 + 5 + 10 + 20 + 8);
  t.is((await machine.exec("GUEST")).exitCode, 46);
});

testNeeding(NASM)("a hooked interrupt runs during a sleep, and is given back when the program ends", async (t) => {
  const machine = await launch(
    t,
    buildWithNasm(sample, `hostcall hook\nhostcall pause, 1000\nmov al, [_ticks]\n${EXIT}`),
  );
  t.true([18, 19].includes((await machine.waitForExit()).exitCode));
  t.is(machine.readMemory(0x1c * 4, 2)[1] >> 4, 0xf);
});

testNeeding(NASM)("a wait takes keys from standard input", async (t) => {
  const program = buildWithNasm(sample, `hostcall readword\nhostcall say, ax\nmov al, 0\n${EXIT}`);
  t.is((await (await launch(t, program, { stdin: "piped " })).waitForExit()).stdout, lines("piped", "bye"));
});

testNeeding(NASM)("a failure gives a guest the routine's result, and the trace its cause", async (t) => {
  const trace: string[] = [];
  const machine = await launch(t, buildWithNasm(sample, `hostcall broken\n${EXIT}`), {
    trace: (line) => trace.push(line),
  });
  t.is((await machine.waitForExit()).exitCode, 0xff);
  t.true(trace.includes("sample broken() -> -1 failed: the picture is cut off"));
});

testNeeding(NASM)("a program that needs what this release lacks is told so and ends", async (t) => {
  const later = { ...sample, routines: { novel: sample.routines.hook } };
  const needs = { "the routine novel of sample": later, "the toolkit unheard": { ...later, name: "unheard" } };
  for (const [need, toolkit] of Object.entries(needs)) {
    const result = await (await launch(t, buildWithNasm(toolkit, "hostcall novel\nret"))).waitForExit();
    t.like(result, { exitCode: 1, stderr: lines(`This program needs ${need}, which this realmode lacks.`) });
  }
});

testNeeding(
  NASM,
  FREE_PASCAL,
  DOSBOX,
)("on another PC a program prints one line and exits", (t) => {
  const files = {
    "A.COM": buildWithNasm(sample, "hostcall hook\njmp $"),
    "B.EXE": buildWithPascal(sample, source("sample.pas")),
  };
  const message = "This program needs the realmode emulator.";
  t.is(runOnDosbox({ files, commands: ["A", "B"] }).output, lines(message, message));
});

test("TypeScript passes its own values", async (t) => {
  const { kit } = await open(t);
  const [one, other, line] = [{ value: 1 }, { value: 2 }, { value: "o" }];
  const p = { ...kit.create("point"), tag: 200, x: -300 };
  kit.bump(3);
  kit.swap2(one, other);
  kit.append2(line, "k");
  kit.scale(p, 1000);
  kit.keep((first, second) => first + second);
  kit.names[0] = "truncated";
  t.deepEqual([kit.counter, kit.origin.y, [...kit.names], kit.ANSWER], [10, 300_000, ["trunc", "two"], 42]);
  t.deepEqual([one.value, other.value, line.value, p.y], [2, 1, "ok", -300_000]);
  t.deepEqual(
    [kit.minus(100_000, -5), kit.sumof(p), kit.total([1, 2], 2), kit.last([1, 2, 3])],
    [100_005, -300_100, 3, 3],
  );
  t.deepEqual([kit.shout("a"), kit.joined(["a", "b"]), kit.iseven(3), kit.apply(5)], ["A", "a+b", false, 100_005]);
  t.deepEqual(kit.halves(0x0102), { ax: 1, dx: 2 });
  t.not(kit.block(100), kit.block(100));
  t.is(kit.block(0) & 0xffff, 0);
});

test("TypeScript awaits DOS, time and keys", async (t) => {
  const { kit, machine } = await open(t);
  await kit.say("hello");
  t.true(machine.screen.text().startsWith("hello"));
  const before = machine.time;
  kit.hook();
  await kit.pause(200);
  t.is(Math.round(machine.time - before), 200);
  t.true([3, 4].includes(kit.ticks));
  const [word] = await Promise.all([kit.readword(), machine.keyboard.type("typed ")]);
  t.is(word, "typed");
  await t.throwsAsync(kit.readword(), { message: /readword waited 30000 ms for input.*\n.*hello/ });
  t.is((await machine.exec("ECHO still here")).stdout.split("\r\n").at(-2), "still here");
});

test("a wrong argument names routine and parameter", async (t) => {
  const { kit } = await open(t);
  t.throws(() => kit.minus(1, 70_000), {
    message: "minus: second must be a whole number from -32768 to 65535, not 70000",
  });
  t.throws(() => kit.shout(5 as never), { message: "shout: words must be a string, not 5" });
  t.throws(() => kit.swap2(1 as never, { value: 2 }), { message: /^swap2: one must be an object with a value/ });
  t.throws(() => kit.scale({ x: "1" } as never, 1), { message: /^scale: p\.x must be a whole number/ });
  t.throws(() => kit.total([1], 2), { message: "total: values has no element 1" });
  t.throws(() => kit.formatted("%d"), { message: "formatted: pattern asks for more than 0 values" });
  t.throws(() => (kit.counter = 0.5), { message: /^counter must be a whole number/ });
  t.throws(() => kit.broken(), { message: "broken: the picture is cut off" });
  await t.throwsAsync(kit.pause(undefined as never), { message: /^pause: ms must be/ });
});

test("formats follow C's printf", async (t) => {
  const { kit } = await open(t);
  t.is(
    kit.formatted("%+d|% d|%05d|%.3d|%u|%#x|%#o|%ld", 1, 2, -3, 4, -1, 255, 8, -70_000),
    "+1| 2|-0003|004|65535|0xff|010|-70000",
  );
  t.is(kit.formatted("%*d|%-*d|%.2s|%c%c", 3, 1, 3, 2, "abc", "ü", 65), "  1|2  |ab|üA");
  t.is(kit.formatted("%e|%g|%g|%G|%.0f", 1234.5, 0.0001, 1e6, 1e-5, 2.7), "1.234500e+03|0.0001|1e+06|1E-05|3");
});

test("the SDK is one flat set of files with DOS names", (t) => {
  t.deepEqual(Object.keys(generateSdk(sample, "small")), ["sample.h", "SAMPLE.LIB", "sample.pas", "sample.inc"]);
});
