import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Wgt = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Wgt> => openToolkit(machine, toolkit);
