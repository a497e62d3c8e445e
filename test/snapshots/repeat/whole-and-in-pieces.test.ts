// One run must end in one state, whether it is made whole, made in pieces through snapshots, or replayed.
// REPEAT_RUNS=500 tries more cases, from a new seed.
import test, { type ExecutionContext } from "ava";
import fc from "fast-check";
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { LaunchOptions, Machine } from "../../../src/node/index.js";
import { outcomeOf } from "../outcome.js";
import { scratchFolder } from "../../support/command-line.js";
import { launch, pcOf, TEST_DATE } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { FREEDOS } from "../../support/toolkits.js";

const READER = readFileSync("test/snapshots/repeat/reader.com");
/** Slow, so that a program which polls is cheap to run. */
const SPEED = 1;
const MARGIN_TICKS = 5_000;

const cases = (numRuns: number) =>
  process.env.REPEAT_RUNS ? { numRuns: Number(process.env.REPEAT_RUNS) } : { numRuns, seed: 12 };
const listOf = (items: string[], minLength: number, maxLength: number) =>
  fc.array(fc.constantFrom(...items), { minLength, maxLength, size: "max" });
const cuts = fc.array(fc.nat(99), { minLength: 1, maxLength: 3 });

/** Each cut is in per cent of the length. */
function split<Item>(items: Item[], percents: number[]): Item[][] {
  const edges = [0, ...percents, 100].map((percent) => Math.floor((items.length * percent) / 100));
  edges.sort((a, b) => a - b);
  return edges.slice(1).map((end, index) => items.slice(edges[index], end));
}

async function* inChunks(chunks: string[]) {
  for (const chunk of chunks) yield (await setImmediate(), Buffer.from(chunk));
}

/** A run that may be carried from one machine to the next. */
class Run {
  private output = "";
  private machine!: Machine;
  private host: LaunchOptions = { stdout: (bytes) => (this.output += Buffer.from(bytes).toString("latin1")) };

  static async start(options: LaunchOptions) {
    const run = new Run();
    run.host = { ...run.host, stdin: options.stdin };
    run.machine = await launch({ ...options, ...run.host });
    return run;
  }

  get isReading() {
    const { stdin, commands } = pcOf(this.machine);
    return commands.busy && !stdin.exhausted;
  }

  play(script: string) {
    return this.machine.play(script);
  }

  runTo(tick: number) {
    return pcOf(this.machine).runner.runUntil(() => false, tick);
  }

  runUntilInputIsTouched(length: number) {
    return this.tickOf(() => pcOf(this.machine).stdin.unread < length);
  }

  runUntilInputIsSpent() {
    return this.tickOf(() => pcOf(this.machine).stdin.unread === 0);
  }

  private async tickOf(condition: () => boolean) {
    const { runner, board } = pcOf(this.machine);
    await runner.runUntil(condition, runner.deadlineIn(30));
    return board.clock.now;
  }

  async moveToNewMachine() {
    const restore = await this.machine.snapshot();
    await this.machine.close();
    this.machine = await launch({ restore, ...this.host });
  }

  async end() {
    const outcome = { ...outcomeOf(this.machine), tick: pcOf(this.machine).board.clock.now, output: this.output };
    await this.machine.close();
    return outcome;
  }

  async replay() {
    return { exact: await this.machine.waitForReplay(), ...(await this.end()) };
  }
}

function reader(ways: string[], freedos: boolean): LaunchOptions {
  const drives = { C: { "READER.COM": READER } };
  return { date: TEST_DATE, speed: SPEED, freedos, drives, exec: `READER ${ways.join("")}` };
}

function standardInputRepeats(t: ExecutionContext, freedos: boolean, runs: number) {
  const record = join(scratchFolder(t), "run.recording");
  // Once DOS has read from it, standard input is data, which a poll of the BIOS never finds.
  const ways = fc.oneof(listOf([..."bp"], 1, 3), listOf([..."bdkclf"], 1, 3), listOf([..."dkclf"], 1, 1));
  const toReader = fc.tuple(
    ways.map((letters) => reader(letters, freedos)),
    listOf(["a", "B", "7", " ", "\r", "\n", "\r\n"], 6, 30),
  );
  const toPrompt = fc.tuple(
    fc.constant({ ...reader([], freedos), exec: [], prompt: true }),
    listOf(["DIR\r\n", "ECHO a> A\n", "READER l\nab\n.\n", "READER p\nab."], 1, 4),
  );
  const property = fc.asyncProperty(fc.oneof(toReader, toPrompt), cuts, cuts, async ([options, parts], at, stops) => {
    const bytes = [...parts.join("")];
    const stream = () => inChunks(split(bytes, at).map((chunk) => chunk.join("")));
    const whole = await Run.start({ ...options, stdin: bytes.join("") });
    const first = (await whole.runUntilInputIsTouched(bytes.length)) - MARGIN_TICKS;
    const last = (await whole.runUntilInputIsSpent()) + MARGIN_TICKS;
    await whole.runTo(last);
    const expected = await whole.end();

    const recorded = await Run.start({ ...options, stdin: stream(), record });
    await recorded.runTo(last);
    deepStrictEqual(await recorded.end(), expected);
    deepStrictEqual(await (await Run.start({ replay: record })).replay(), { exact: true, ...expected });

    const pieces = await Run.start({ ...options, stdin: stream() });
    for (const stop of stops.toSorted((a, b) => a - b)) {
      await pieces.runTo(first + Math.floor(((last - first) * stop) / 100));
      // Input that has ended starts afresh with a restore.
      if (pieces.isReading) await pieces.moveToNewMachine();
    }
    await pieces.runTo(last);
    deepStrictEqual(await pieces.end(), expected);
  });
  return t.notThrowsAsync(fc.assert(property, { ...cases(runs), includeErrorInReport: true }));
}

function keysRepeat(t: ExecutionContext, freedos: boolean, runs: number) {
  const record = join(scratchFolder(t), "run.recording");
  const script = listOf(["a", "B", "é", "{Enter}", "{Up}", "{wait 30}", "{click 3,4}"], 2, 16);
  const property = fc.asyncProperty(listOf([..."bpssdkcl"], 1, 3), script, cuts, async (ways, steps, at) => {
    const options = reader(ways, freedos);
    const whole = await Run.start({ ...options, record });
    await whole.play(`${steps.join("")}{wait 1}`);
    const expected = await whole.end();
    deepStrictEqual(await (await Run.start({ replay: record })).replay(), { exact: true, ...expected });

    const pieces = await Run.start(options);
    for (const piece of split(steps, at)) {
      await pieces.play(piece.join(""));
      await pieces.moveToNewMachine();
    }
    await pieces.play("{wait 1}");
    deepStrictEqual(await pieces.end(), expected);
  });
  return t.notThrowsAsync(fc.assert(property, { ...cases(runs), includeErrorInReport: true }));
}

test("standard input gives one run, however it is split", (t) => standardInputRepeats(t, false, 6));
test("a key script gives one run, however it is split", (t) => keysRepeat(t, false, 5));
testNeeding(FREEDOS)("standard input gives one run under FreeDOS", (t) => standardInputRepeats(t, true, 1));
testNeeding(FREEDOS)("a key script gives one run under FreeDOS", (t) => keysRepeat(t, true, 1));
