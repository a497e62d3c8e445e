import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type TheDraw = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<TheDraw> => openToolkit(machine, toolkit);
