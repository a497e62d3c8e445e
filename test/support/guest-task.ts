// Lets a test call a machine's services through real interrupts, without a program in assembly.
import type { ProgramContext } from "../../src/dos/shell/api.js";
import type { Machine } from "../../src/scripting/machine.js";
import type { GuestTask } from "../../src/services/tasks.js";
import { pcOf } from "./guest.js";

let commandCount = 0;

/** Runs the task as a DOS program of its own. */
export async function runTask(machine: Machine, task: (context: ProgramContext) => GuestTask): Promise<void> {
  const name = `TASK${commandCount++}`;
  const file = pcOf(machine).system.shell?.addCommand(name, async () => ({
    start: () => ({}),
    *step(context) {
      yield* task(context);
      return { kind: "exit", code: 0 };
    },
  }));
  machine.files.write(`Z:\\${name}.COM`, file ?? "");
  const { exitCode, stderr } = await machine.exec(name);
  if (exitCode !== 0) throw new Error(`the task failed: ${stderr}`);
}
