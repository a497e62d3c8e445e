import type { ExecutionContext } from "ava";
import { cmMouse, type CmMouseEvent, type Spot } from "../../../src/mouse-menus/cmmouse/index.js";
import type { GuestOptions } from "../../support/guest.js";
import { startPad } from "../rig.js";

/** PAD with CM Mouse, which has read `bdf`. */
export async function startCm(
  t: ExecutionContext,
  bdf = "",
  files: Record<string, string> = {},
  options: GuestOptions = {},
) {
  const pad = await startPad(t, options);
  const cm = cmMouse(pad.machine);
  await cm.load({ files: { "CMMOUSE.BDF": bdf, ...files }, env: { user: "Ada" } });
  const events: CmMouseEvent[] = [];
  cm.on((event) => void events.push(event));
  return {
    ...pad,
    cm,
    events,
    /** What some text becomes by substitution. */
    value: async (text: string, at?: Spot) => (await cm.run(`{set result ${text}}`, at), cm.get("result")),
    /** Runs a definition while the user plays a key script. */
    answering: async (definition: string, script: string, at?: Spot) =>
      (await Promise.all([cm.run(definition, at), pad.machine.play(script)]))[0],
    cursor: () => [(pad.machine.screen.cursor?.y ?? 0) + 1, (pad.machine.screen.cursor?.x ?? 0) + 1],
  };
}

export const at = (row: number, column: number): Spot => ({ row, column });
