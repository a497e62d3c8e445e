import { writeFile } from "../drives/files.js";
import { SYSTEM_DRIVE } from "../pc/systems/built-in-dos.js";
import type { Extension, Pc } from "../pc/pc.js";
import { Gate } from "./host/gate.js";
import type { AnyToolkit } from "./host/toolkit.js";
import { CATALOGUE } from "./toolkits/catalogue.js";
import { COMPANIONS } from "./toolkits/companions.js";

/** Puts the toolkits' own commands beside those of the built-in shell. */
function addCommands({ system }: Pc): void {
  const program = system.shell?.addCommand("WGTLIB", async () => (await import("./commands/wgtlib.js")).wgtlib);
  const drive = program && system.drive(SYSTEM_DRIVE);
  if (drive) writeFile(drive, ["WGTLIB.COM"], program);
}

/** Gives a machine the host-call gate, with our toolkits and the user's own behind it. */
export function hostCalls(userToolkits: readonly AnyToolkit[] = []): Extension {
  return (pc) => {
    const { library } = new Gate(pc, { ...CATALOGUE, ...COMPANIONS });
    for (const toolkit of userToolkits) library.add(toolkit);
    addCommands(pc);
  };
}
