import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Tugu = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Tugu> => openToolkit(machine, toolkit);
