import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Visions = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Visions> => openToolkit(machine, toolkit);
