import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type CmmStack = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<CmmStack> => openToolkit(machine, toolkit);
