import type { ScriptStep } from "./key-script.js";
import type { ScriptedKeyboard } from "./keyboard.js";
import type { Mouse } from "./mouse.js";
import type { Pc } from "../pc/pc.js";
import { isInService, letServiceEnd, waitForText } from "./waits.js";

/** Carries out a key script. Returns false if the program exited with steps left, which are dropped. */
export async function playScript(
  pc: Pc,
  keyboard: ScriptedKeyboard,
  mouse: Mouse,
  steps: readonly ScriptStep[],
): Promise<boolean> {
  const { commands, runner } = pc;
  const wasRunning = commands.busy;
  const exited = (): boolean => wasRunning && !commands.busy;
  for (const step of steps) {
    if (isInService(pc)) await letServiceEnd(pc);
    if (exited()) return false;
    if (step.action === "key") await keyboard.strike(step.stroke);
    else if (step.action === "wait") await runner.runUntil(exited, runner.deadlineIn(step.milliseconds / 1000));
    else if (step.action === "until") await waitForText(pc, step.text);
    else if (step.action === "move") await mouse.move(step);
    else await mouse.click(step, { button: step.action === "click" ? "left" : "right" });
  }
  return true;
}
