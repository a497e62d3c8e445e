import test from "ava";
import { readFileSync } from "node:fs";
import { launch, type Machine } from "realmode";
import { toolkit } from "../../src/ts-bindings/toolkits/ultrawin/toolkit.js";
import { MICROSOFT_C } from "../../test/support/outside/microsoft-c.js";
import { testNeeding } from "../../test/support/needs.js";
import { buildWithC } from "../../test/support/toolkits.js";
import { runNotes } from "./notes.js";

async function use(machine: Machine): Promise<void> {
  await machine.mouse.click("Shopping");
  await machine.mouse.click("Printer ribbon");
  await machine.mouse.click({ x: 14, y: 2 }, { button: "right" });
  await machine.keyboard.press("Esc");
}

test("a note is raised, ticked and moved", async (t) => {
  const machine = await launch();
  t.teardown(() => machine.close());
  await Promise.all([runNotes(machine), use(machine)]);
  t.like(machine.screen.find("[x] Printer ribbon"), { column: 16, row: 5 });
});

testNeeding(MICROSOFT_C)("the C program and the TypeScript one look the same", async (t) => {
  const program = await buildWithC(toolkit, readFileSync("examples/windows/notes.c"));
  const [guest, scripted] = [await launch({ drives: { C: { "NOTES.EXE": program } }, exec: "NOTES" }), await launch()];
  t.teardown(() => Promise.all([guest.close(), scripted.close()]));
  await Promise.all([runNotes(scripted), use(scripted), use(guest)]);
  t.is((await guest.waitForExit()).exitCode, 0);
  const cells = ({ screen }: Machine) =>
    screen.lines().map((line, row) => [...line].map((_, column) => screen.cell(column, row)));
  t.deepEqual(cells(guest), cells(scripted));
});
