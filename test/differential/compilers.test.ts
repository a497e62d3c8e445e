// Programs from two compilers, with their run-time libraries, on the built-in DOS. DOSBox says what they must do.
import type { ExecutionContext } from "ava";
import { readFileSync } from "node:fs";
import { BCC, compileWithBcc } from "../support/outside/bcc.js";
import { DOSBOX, runOnDosbox } from "../support/outside/dosbox.js";
import { compilePascal, FREE_PASCAL } from "../support/outside/free-pascal.js";
import { launch } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";

const source = (name: string) => readFileSync(`test/differential/programs/${name}`, "latin1");

async function agreesWithDosbox(t: ExecutionContext, name: string, program: Buffer) {
  const [files, line, env] = [{ [name]: program }, `${name} one two`, { COLOUR: "green" }];
  const expected = runOnDosbox({ files, commands: [line], env, settings: { cpu: { cycles: "fixed 50000" } } });
  t.regex(expected.output, /one two[^]*finished/);
  for (const engine of ["auto", "interpreter"] as const) {
    const machine = await launch({ drives: { C: files }, env, engine });
    const { stdout, exitCode } = await machine.exec(line);
    t.deepEqual([stdout, exitCode], [expected.output, 7]);
    const left = machine.files.list().map((path) => [path, Buffer.from(machine.files.read(path))]);
    t.deepEqual(Object.fromEntries(left), expected.files);
    await machine.close();
  }
}

testNeeding(BCC, DOSBOX)("a C program from bcc", (t) =>
  agreesWithDosbox(t, "TOUR.COM", compileWithBcc(source("tour.c"))),
);

for (const model of ["small", "large"] as const) {
  testNeeding(FREE_PASCAL, DOSBOX)(`a Pascal program in the ${model} model`, (t) =>
    agreesWithDosbox(t, "TOUR.EXE", compilePascal(source("tour.pas"), { model })),
  );
}

testNeeding(FREE_PASCAL)("Pascal's Crt unit draws, waits and reads keys", async (t) => {
  const program = compilePascal(`uses Crt; begin
    ClrScr; GotoXY(10, 5); TextColor(Yellow); Write('Key?'); Delay(100); Halt(Ord(ReadKey)) end.`);
  const machine = await launch({ drives: { C: { "ASK.EXE": program } }, exec: "ASK" });
  t.like(await machine.waitForText("Key?"), { column: 9, row: 4 });
  t.is(machine.screen.cell(9, 4).foreground, 14);
  await machine.keyboard.type("A");
  t.is((await machine.waitForExit()).exitCode, 65);
});
