import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { generateSdk } from "../../../src/sdk/sdk.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/magic/toolkit.js";
import { compilePascalPrograms, FREE_PASCAL } from "../../support/outside/free-pascal.js";
import { shared, testNeeding } from "../../support/needs.js";
import { COMPILERS, runCompiler, sdkFiles } from "../../support/outside/period-compilers.js";
import { launch } from "./kit.js";

const MANUAL = shared("manuals/magic.txt");
const EXAMPLE = /^Example[:;]\s*\n(program\b[^]*?\nend\.)/gim;
const ELLIPSIS = /^\.\s*$/gm;
const IMAGINARY =
  /\b(User_Started_With_I|Procedure\d|Do_?Something\w*|DoTheOtherThing|DisplayHelp|do_different_thing)\b/gi;
const TEXT = "Sample line\r\n".repeat(20);
const files = { "SAMPLE.DOC": TEXT, "TESTFILE.TXT": TEXT, "EXAMPLE.DOC": TEXT };
/** Between them, these end every example. */
const USER = ["{Esc}", "y", "{click 3,3}", "{rightclick 3,3}"];

/** Mends the manual's two slips in `uses`, drops the dots that stand for more code and supplies imaginary procedures. */
function completed(example: string): string {
  const procedures = [...new Set(example.match(IMAGINARY))].map((name) => `procedure ${name}; begin end;\n`);
  return example
    .replace("uses agic", "uses magic")
    .replace(/^(program test;\s*)begin/i, "$1uses magic;\nbegin")
    .replace(ELLIPSIS, "")
    .replace(/^begin/m, `${procedures.join("")}begin`);
}

async function withTurboPascal(sources: string[]): Promise<Uint8Array[]> {
  const named = sources.map((source, index) => [`EX${index}.PAS`, source.replace(/\r?\n/g, "\r\n")]);
  const commands = named.map(([name]) => `TPC /M ${name}`);
  const built = await runCompiler(COMPILERS.tp6, commands, { ...sdkFiles([toolkit]), ...Object.fromEntries(named) });
  return sources.map((_, index) => built.files[`EX${index}.EXE`]);
}

async function runExamples(t: ExecutionContext, compile: (sources: string[]) => Promise<Uint8Array[]>) {
  const manual = readFileSync(MANUAL.path, "latin1");
  const examples = Array.from(manual.matchAll(EXAMPLE), ([, source]) => source);
  t.is(examples.length, manual.match(/^Example[:;]\s*$/gm)?.length);
  t.log(`${examples.filter((source) => completed(source) === source).length} of ${examples.length} need no change`);
  const programs = await compile(examples.map(completed));
  for (const [index, source] of examples.entries()) {
    const trace: string[] = [];
    const machine = await launch(t, programs[index], { files, speed: 1, trace: (line) => trace.push(line) });
    await machine.runFor(400);
    const [, firstLine] = /sent\[1\] := '([^']*)'/.exec(source) ?? [];
    if (firstLine && machine.running && machine.screen.mode.kind === "text") {
      t.truthy(machine.screen.find(firstLine.trim()), source);
    }
    for (let turn = 0; machine.running && turn < 4 * USER.length; turn++) {
      await machine.play(USER[turn % USER.length]);
      await machine.runFor(300);
    }
    t.false(machine.running, source);
    t.is((await machine.waitForExit()).exitCode, 0, source);
    t.deepEqual(
      trace.filter((line) => line.includes("have not been started")),
      [],
      source,
    );
    await machine.close();
  }
}

testNeeding(MANUAL, FREE_PASCAL)("every example of the manual compiles and runs to its end", (t) =>
  runExamples(t, async (sources) => compilePascalPrograms(sources, { files: generateSdk(toolkit, "large") })),
);
testNeeding(MANUAL, COMPILERS.tp6)("every example does so with Turbo Pascal 6, which Magic was made for", (t) =>
  runExamples(t, withTurboPascal),
);
