import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit as crt } from "./crt/toolkit.js";
import { toolkit as graph } from "./graph/toolkit.js";
import { toolkit } from "./toolkit.js";

export type Magic = Omit<ToolkitApi<typeof toolkit> & ToolkitApi<typeof crt>, "create"> & ToolkitApi<typeof graph>;

/** As `uses Crt, Graph, Magic` does. */
export async function open(machine: Machine): Promise<Magic> {
  const units = [
    await openToolkit(machine, crt),
    await openToolkit(machine, toolkit),
    await openToolkit(machine, graph),
  ];
  const members = units.flatMap((unit) => Object.entries(Object.getOwnPropertyDescriptors(unit)));
  return Object.defineProperties({}, Object.fromEntries(members)) as Magic;
}
