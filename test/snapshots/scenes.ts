// Moments at which a machine can be saved, each with the way on to its end. They use only the public interface, so that
// any release can be brought to them.
import { readFileSync, writeFileSync } from "node:fs";
import type { LaunchOptions, Machine } from "../../src/node/index.js";
import { echoingDiskette, TALLY } from "./programs/programs.js";

export interface Scene {
  options: LaunchOptions;
  /** The key scripts that lead to the moment, and on from it. */
  before: string;
  after: string;
  /** What the standard output holds at the end, or for a machine that does not end, the screen. */
  expected: RegExp;
  endless?: boolean;
}

const lines = (...all: string[]) => all.map((line) => `${line}\r\n`).join("");

const FILES = {
  "HOLDS.COM": readFileSync("test/snapshots/programs/holds.com"),
  "TALLY.COM": TALLY,
  "OUTER.BAT": lines(
    "@ECHO OFF",
    "SHIFT",
    "FOR %%W IN (one two) DO CALL INNER %%W",
    "GOTO END",
    "ECHO skipped",
    ":END",
    "ECHO last %1",
  ),
  "INNER.BAT": lines("IF %1==one PAUSE > PAUSED.TXT", "ECHO inner %1"),
  "ASK.BAT": lines("@ECHO OFF", "CHOICE /C:ABC Which", "IF ERRORLEVEL 2 IF NOT ERRORLEVEL 3 ECHO second"),
  "LONG.TXT": lines(...Array.from({ length: 30 }, (_, index) => `line ${index + 1}`)),
  "ESCAPE.TXT": "\x1b[10;2",
  "OLD/A.TXT": "a",
};

/** Relative, as a snapshot holds the path that it was given. */
const DISKETTE = "build/echoing.img";
writeFileSync(DISKETTE, echoingDiskette());

const on = (exec: string | string[], more: LaunchOptions = {}): LaunchOptions => ({
  drives: { C: FILES },
  exec,
  ...more,
});

export const SCENES: Record<string, Scene> = {
  batch: {
    options: on("OUTER first second"),
    before: "{wait 500}",
    after: " ",
    expected: /inner one\r\ninner two\r\nlast second\r\n$/,
  },
  pipe: {
    options: on(['TYPE LONG.TXT | TALLY | FIND /C "none"', "ECHO after"]),
    before: "{until Count: 00}",
    after: "{Esc}",
    expected: /0\r\nafter\r\n$/,
  },
  more: {
    options: on("TYPE LONG.TXT | MORE"),
    before: "{until -- More --}",
    after: " ",
    expected: /line 30\r\n/,
  },
  question: {
    options: on(["DEL OLD\\*.*", "IF NOT EXIST OLD\\A.TXT ECHO gone"]),
    before: "{until (Y/N)}Y",
    after: "{Enter}",
    expected: /gone\r\n$/,
  },
  deltree: {
    options: on(["DELTREE OLD", "IF NOT EXIST OLD\\NUL ECHO gone"]),
    before: "{wait 500}",
    after: "Y{Enter}",
    expected: /gone\r\n$/,
  },
  nested: {
    options: on("LOADHIGH LOADFIX ASK"),
    before: "{until Which}",
    after: "B",
    expected: /second\r\n$/,
  },
  break: {
    options: on("OUTER first second"),
    before: "{wait 500}{Ctrl+C}{wait 500}",
    after: "N{Enter}",
    expected: /last second\r\n$/,
  },
  prompt: {
    options: { drives: { C: FILES }, prompt: true, cpu: "8086", video: "hercules" },
    before: "SET WORD=whole{Enter}ECHO half of a ",
    after: "%WORD% line{Enter}{until half of a whole}",
    expected: /^half of a whole line$/m,
    endless: true,
  },
  escape: {
    options: { drives: { C: FILES }, prompt: true, ansi: true },
    before: "PROMPT $E[10;2{Enter}{wait 200}",
    after: "0Hplaced{until placed}",
    expected: /^ {19}placed$/m,
    endless: true,
  },
  sound: { options: on("HOLDS"), before: "{wait 300}", after: "x{wait 900} ", expected: /^SFXLDMVPress any key/ },
  backdoor: {
    options: on(["HOLDS", "ECHO back"]),
    before: "x{until Press any key}",
    after: " ",
    expected: /back\r\n$/,
  },
  booted: {
    options: { target: DISKETTE },
    before: "boo{until boo}",
    after: "ted{until booted}",
    expected: /booted/,
    endless: true,
  },
};

/** These hold FreeDOS itself, so their samples are not kept. */
export const FREEDOS_SCENES: Record<string, Scene> = {
  "FreeDOS in a batch file": {
    ...SCENES.batch,
    options: { ...SCENES.batch.options, freedos: true },
    before: "{wait 9000}",
  },
  "FreeDOS in a program": {
    options: on(["TALLY", "TYPE TALLY.TXT"], { freedos: true }),
    before: "{until Count: 00}{Up}{until Count: 01}",
    after: "{Up}s{Esc}",
    expected: /02/,
  },
};

export async function snapshotOf(launch: (options: LaunchOptions) => Promise<Machine>, { options, before }: Scene) {
  const machine = await launch({ date: "1994-06-01T12:00", ...options });
  await machine.play(before);
  if (!machine.running) throw new Error(`it has ended too soon:\n${machine.screen.text()}`);
  return machine.snapshot().finally(() => machine.close());
}
