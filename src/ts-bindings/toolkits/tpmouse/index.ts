import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type TpMouse = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<TpMouse> => openToolkit(machine, toolkit);
