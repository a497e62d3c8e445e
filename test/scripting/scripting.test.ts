import test from "ava";
import { decode } from "fast-png";
import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import type { TimedInputEvent } from "../../src/pc/io/input.js";
import { parseKeyScript } from "../../src/scripting/key-script.js";
import type { Machine } from "../../src/scripting/machine.js";
import { MAX_CAPTURED_BYTES } from "../../src/pc/io/output.js";
import { launch, run, ScreenError } from "../../src/node/index.js";
import { launchGuest, pcOf, runGuest, TEST_DATE } from "../support/guest.js";
import type { Processor } from "../../src/cpu/processor.js";
import { outcomeOf } from "../snapshots/outcome.js";
import { POLL, program, PROGRAMS, SPIN, TALLY } from "../support/programs/programs.js";

const launchTally = () => launchGuest(new Uint8Array(readFileSync(TALLY)));

async function* trickle(...chunks: string[]) {
  for (const chunk of chunks) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    yield new TextEncoder().encode(chunk);
  }
}

test("run gives the exit code and both streams, and arguments arrive verbatim", async (t) => {
  const result = await run({ target: `${PROGRAMS}/tail.com`, args: ["a|b", ">c", "%PATH%", "two words", "é"] });
  t.like(result, { exitCode: 7, stdout: ' a|b >c %PATH% "two words" é', stderr: "▒", truncated: false });
  t.deepEqual([...result.stderrBytes], [0xb1]);
});

test("a machine without a program is idle on a blank screen, and runs one line after another", async (t) => {
  const pc = await launch({ drives: { C: { "cat.com": program("cat") } }, env: { greeting: "hello" } });
  t.false(pc.running);
  t.is(pc.screen.text(), "");
  t.is((await pc.exec("ECHO %GREETING%")).stdout, "hello\r\n");
  await pc.exec("CAT > OUT.TXT", { stdin: "piped" });
  t.is(pc.files.readText("c:\\out.txt"), "piped");
  pc.files.write("sub/in.txt", "naïve");
  t.is((await pc.exec("TYPE SUB\\IN.TXT")).stdout, "naïve");
  t.deepEqual(pc.files.list().sort(), ["CAT.COM", "OUT.TXT", "SUB/IN.TXT"]);
  await t.throwsAsync(pc.exec("NOSUCH"), { message: /no command or program named NOSUCH/ });
  t.is((await pc.exec("ECHO on we go")).stdout, "on we go\r\n");
  t.throws(() => pc.files.read("missing.txt"), { name: "RealmodeError", message: /missing.txt/ });
});

test("a filter that polls the keyboard loses none of its input", async (t) => {
  const bytes = Uint8Array.from({ length: 20_000 }, (_, index) => index * 7);
  t.deepEqual((await runGuest(program("cat"), { stdin: bytes })).stdoutBytes, bytes);
});

test("piped input is typed for a program that asks the BIOS, and survives its flush", async (t) => {
  const { stdout, exitCode } = await runGuest(program("keys"), { stdin: trickle("a\r", "\nB\n", "\x1b") });
  t.is(stdout, "Ready: 1E61 1C0D 3042 1C0D ");
  t.is(exitCode, 3);
});

test("how slowly a pipe delivers leaves no mark on the run", async (t) => {
  for (const name of ["keys", "cat"]) {
    const atOnce = await runGuest(program(name), { stdin: "abc\x1b" });
    const slowly = await runGuest(program(name), { stdin: trickle("a", "bc", "\x1b") });
    t.is(slowly.stdout, atOnce.stdout);
    t.is(slowly.machine.instructions, atOnce.machine.instructions, name);
  }
});

test("a script may wait for a prompt before it writes the answer", async (t) => {
  const stdin = new PassThrough();
  const pc = await launchGuest(program("keys"), { stdin, stdinWait: 50 });
  await pc.waitForText("Ready:");
  stdin.write("a");
  await pc.waitForText("1E61");
  stdin.end("\x1b");
  t.is((await pc.waitForExit()).exitCode, 3);
});

test("a slow program gets every key, and none before it has emptied its buffer", async (t) => {
  const pc = await launchGuest(program("keys"));
  await pc.keyboard.type("x".repeat(40) + "{é\n");
  await pc.keyboard.press("Alt+F", "F12", "Up", "Ctrl+A", "Esc");
  t.is((await pc.waitForExit()).stdout, `Ready: ${"2D78 ".repeat(40)}1A7B 0082 1C0D 2100 8600 48E0 1E01 `);
});

test("a program with its own handler gets make and break codes", async (t) => {
  const pc = await launchGuest(program("scan"));
  await pc.keyboard.down("Left");
  await pc.play("A");
  await pc.keyboard.up("Left");
  await pc.keyboard.press("Esc");
  const codes = (await pc.waitForExit()).stdout.replaceAll(/\b00/g, "");
  t.is(codes, "E0 4B 2A 1E 9E AA E0 CB 01 81 ");
});

test("cells, text and the mouse", async (t) => {
  const pc = await launchTally();
  t.deepEqual(await pc.waitForText(/Count: \d+/), { column: 35, row: 10, text: "Count: 00" });
  t.deepEqual(pc.screen.cell(22, 8), { character: "╔", code: 0xc9, attribute: 0x70, foreground: 0, background: 7 });
  t.is(pc.screen.cursor, undefined);
  t.deepEqual([...pc.readMemory(0xb8000, 2)], [0xb0, 0x17]);
  await pc.mouse.doubleClick("Less");
  await pc.mouse.drag({ x: 28, y: 13 }, "Tally");
  await pc.play("{rightclick 28,13}{move 0,0}");
  await pc.waitForIdle();
  t.truthy(pc.screen.find("Count: 99"));
  t.throws(() => pc.screen.cell(80, 0), { message: /no cell at 80,0/ });
});

test("pixels, text in a graphics mode, and the PNG", async (t) => {
  const pc = await launchGuest(program("paint"));
  t.like(await pc.waitForText("Painting"), { column: 2, row: 24 });
  t.like(pc.screen.mode, { kind: "graphics", number: 0x13, width: 320, height: 200 });
  t.deepEqual(pc.screen.pixel(5, 5), { colour: 4, rgb: 0xaa0000 });
  const png = decode(await pc.screen.png());
  t.like(png, { width: 320, height: 200 });
  t.deepEqual([...png.data.subarray(3, 9)], [0xaa, 0, 0, 0xaa, 0, 0]);
});

test("a failed wait counts emulated time and shows the screen", async (t) => {
  const pc = await launchGuest(program("keys"));
  const { clock } = pcOf(pc).board;
  const start = clock.now;
  const error = await t.throwsAsync(pc.waitForText("Never", { timeout: 2000 }), { instanceOf: ScreenError });
  t.is(error.message, 'waited 2000 ms of emulated time for the text "Never"\nThe screen shows:\n| Ready:');
  t.is(clock.now - start, 2 * clock.ticksPerSecond);
  t.is(pc.time, clock.seconds * 1000);
  await t.throwsAsync(pc.waitForExit(), { message: /waiting for a key[^]*Ready:/ });
  await pc.keyboard.press("Esc");
  await pc.waitForExit();
  pc.start("ECHO gone");
  await t.throwsAsync(pc.waitForText("Never"), { message: /exited with code 0[^]*gone/ });
});

test("text is seen while it scrolls past", async (t) => {
  const lines = Array.from({ length: 200 }, (_, index) => `ECHO ${index}.\r\n`);
  const pc = await launch({
    drives: { C: { "COUNT.BAT": `@ECHO OFF\r\n${lines.join("")}` } },
    exec: "COUNT",
    speed: 1000,
  });
  t.like(await pc.waitForText("100."), { column: 0 });
  t.true(pc.running);
});

test("waits and actions may be pending together, and closing ends them", async (t) => {
  const pc = await launchGuest(program("keys"));
  const [result] = await Promise.all([pc.waitForExit(), pc.play("{wait 500}a{Esc}")]);
  t.is(result.stdout, "Ready: 1E61 ");

  const spinning = await launchGuest(SPIN);
  const wait = spinning.waitForExit();
  setTimeout(() => void spinning.close(), 20);
  await t.throwsAsync(wait, { message: /closed/ });
});

test("an idle polling loop is halted, and one that works between polls is not", async (t) => {
  const [idle, busy] = await Promise.all([launchGuest(POLL), launchGuest(program("paint"))]);
  await Promise.all([idle.runFor(500), busy.runFor(500)]);
  t.true(idle.instructions < 33e6 * 0.5 * 0.01, `${idle.instructions}`);
  t.true(busy.instructions > 33e6 * 0.5 * 0.95, `${busy.instructions}`);
  await idle.keyboard.press("a");
  t.is((await idle.waitForExit()).exitCode, 0);
});

const fingerprint = async (pc: Machine) => [pc.time, pc.instructions, await pc.screen.png()];

test("the same script gives the same screen and count, and so do its recorded events", async (t) => {
  const files = { "TALLY.COM": readFileSync(TALLY), "PAINT.COM": program("paint") };
  const begin = () => launch({ drives: { C: files }, date: TEST_DATE });
  const playOnce = async () => {
    const pc = await begin();
    const events: TimedInputEvent[] = [];
    pcOf(pc).input.arrived.listen((event) => events.push(event));
    pc.start("TALLY");
    await pc.play("{Up}{click 28,13}{until 02}{Esc}");
    await pc.waitForExit();
    pc.start("PAINT");
    await pc.runFor(100);
    return { events, end: pcOf(pc).board.clock.now, result: await fingerprint(pc) };
  };
  const first = await playOnce();
  t.deepEqual(await playOnce(), first);

  const replay = await begin();
  const { runner, input } = pcOf(replay);
  for (const event of first.events) {
    await runner.runUntil(() => false, event.tick);
    input.send(event);
  }
  await runner.runUntil(() => false, first.end);
  t.deepEqual(await fingerprint(replay), first.result);
});

test("the date, the joystick and the ports reach the guest", async (t) => {
  // mov ah,2Ah; int 21h; mov al,dl; mov ah,4Ch; int 21h: exits with the day of the month.
  const day = Uint8Array.of(0xb4, 0x2a, 0xcd, 0x21, 0x88, 0xd0, 0xb4, 0x4c, 0xcd, 0x21);
  t.is((await runGuest(day, { date: "1999-12-31T23:59" })).exitCode, 31);
  // mov dx,201h; in al,dx; and al,F0h; mov ah,4Ch; int 21h: a pressed button reads as 0.
  const buttons = await launchGuest(Uint8Array.of(0xba, 0x01, 0x02, 0xec, 0x24, 0xf0, 0xb4, 0x4c, 0xcd, 0x21));
  buttons.setJoystick(1, { button1: true });
  t.is((await buttons.waitForExit()).exitCode, 0xb0);
  // xor dx,dx; mov ah,2; int 14h until AH is 0; mov ah,4Ch; int 21h
  const receiver = await launchGuest(
    Uint8Array.of(0x31, 0xd2, 0xb4, 0x02, 0xcd, 0x14, 0x84, 0xe4, 0x75, 0xf8, 0xb4, 0x4c, 0xcd, 0x21),
  );
  receiver.sendSerial("A");
  t.is((await receiver.waitForExit()).exitCode, 0x41);
});

test("captured output keeps its end when it passes the limit", async (t) => {
  const output = pcOf(await launch()).stdout;
  for (let megabyte = 0; megabyte < 20; megabyte++) output.write(new Uint8Array(1 << 20).fill(megabyte));
  const { bytes, truncated } = output.take();
  t.deepEqual([bytes.length, bytes[0], bytes.at(-1), truncated], [MAX_CAPTURED_BYTES, 4, 19, true]);
  t.false(output.take().truncated);
});

test("compiled code runs alike on the shared memory of a crowd's later machines", async (t) => {
  const sieve = readFileSync("bench/programs/sieve.com");
  for (let launched = 0; launched < 2; launched++) await (await launch()).close();
  const [compiled, interpreted] = [await launchGuest(sieve), await launchGuest(sieve, { engine: "interpreter" })];
  for (const machine of [compiled, interpreted]) await machine.runFor(300);
  const { cpu, memory } = pcOf(compiled).board;
  t.true(memory.isShared);
  t.truthy((cpu as Processor).compiler?.totals.regions);
  t.deepEqual(outcomeOf(compiled), outcomeOf(interpreted));
});

test("a faulty key script is refused with its position", (t) => {
  const faults = {
    "ab{Entr}": /position 3: unknown key "Entr"/,
    "{Enter}{Alt+}": /position 8: unknown key/,
    "abc{Enter": /position 4: this \{ is never closed/,
    "{}": /position 1: unknown key ""/,
    "a{wait soon}": /position 2: wait takes milliseconds/,
    "{wait -1}": /position 1/,
    "{until}": /position 1: until takes the text/,
    "{click 3}": /position 1: click takes a position/,
    "5 €": /position 3: "€" cannot be typed/,
  };
  for (const [script, message] of Object.entries(faults)) t.throws(() => parseKeyScript(script), { message }, script);
  t.is(parseKeyScript("{{}\r\n{+}{Ctrl++}{shift+TAB}").length, 6);
});

test("faulty options are refused by name", async (t) => {
  const faults = [
    [{ cpu: "486" }, /no CPU "486"/],
    [{ speed: 0 }, /speed/],
    [{ date: "1994-02-30" }, /not a date/],
    [{ drives: { CD: {} } }, /"CD" is not a drive letter/],
    [{ exec: "ECHO 日本" }, /"日"/],
    [{ target: TALLY, args: ["x".repeat(126)] }, /127 characters/],
    [{ target: PROGRAMS, drives: { C: {} } }, /is C:/],
  ] as const;
  for (const [options, message] of faults) await t.throwsAsync(launch(options as never), { message });
});

test("the BIOS reports a second diskette drive when DOS has a drive B:", async (t) => {
  const disketteDrives = async (drives: Record<string, Record<string, string>>) => {
    const pc = await launch({ drives });
    return (pc.readMemory(0x410, 1)[0] >> 6) + 1;
  };
  t.deepEqual([await disketteDrives({ C: {} }), await disketteDrives({ B: {}, C: {} })], [1, 2]);
});
