import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Cwndw = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Cwndw> => openToolkit(machine, toolkit);
