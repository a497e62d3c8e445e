import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type VidMem = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<VidMem> => openToolkit(machine, toolkit);
