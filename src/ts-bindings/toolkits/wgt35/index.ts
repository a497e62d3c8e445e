import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Wgt35 = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Wgt35> => openToolkit(machine, toolkit);
