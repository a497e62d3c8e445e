import { openToolkit, type Machine, type ToolkitApi } from "realmode/host-calls";
import { toolkit } from "./toolkit.js";

export type Pcw = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Pcw> => openToolkit(machine, toolkit);
