import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type VidMgr = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<VidMgr> => openToolkit(machine, toolkit);
