import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type UltraWin = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<UltraWin> => openToolkit(machine, toolkit);
