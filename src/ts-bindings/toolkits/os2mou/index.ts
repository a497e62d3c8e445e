import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Os2Mou = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Os2Mou> => openToolkit(machine, toolkit);
