import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Mouser = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Mouser> => openToolkit(machine, toolkit);
