import type { Machine } from "../../../scripting/machine.js";
import { openToolkit, type ToolkitApi } from "../../host/script-calls.js";
import { toolkit } from "./toolkit.js";

export type Wgt = ToolkitApi<typeof toolkit>;

export const open = (machine: Machine): Promise<Wgt> => openToolkit(machine, toolkit);
