// `realmode/toolkits/mousekb`
import { pcOf, type Machine } from "../../scripting/machine.js";
import { configure } from "./resident.js";

/** Does what the MOUSEKB command does with these options, such as "/H7 /L032", and prints nothing. */
export function mousekb(machine: Machine, options = ""): void {
  configure(pcOf(machine), options);
}
