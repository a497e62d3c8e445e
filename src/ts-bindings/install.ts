import type { Extension } from "../machine/pc.js";
import { Gate } from "./host/gate.js";
import type { AnyToolkit } from "./host/toolkit.js";
import { CATALOGUE } from "./toolkits/catalogue.js";

/** Gives a machine the host-call gate, with our toolkits and the user's own behind it. */
export function hostCalls(userToolkits: readonly AnyToolkit[] = []): Extension {
  return (pc) => {
    const { library } = new Gate(pc, CATALOGUE);
    for (const toolkit of userToolkits) library.add(toolkit);
  };
}
