import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type KMouse = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<KMouse> => openToolkit(machine, toolkit);
