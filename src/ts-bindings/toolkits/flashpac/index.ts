import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type FlashPac = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<FlashPac> => openToolkit(machine, toolkit);
