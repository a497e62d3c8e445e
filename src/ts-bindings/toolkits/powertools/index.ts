import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type PowerTools = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<PowerTools> => openToolkit(machine, toolkit);
