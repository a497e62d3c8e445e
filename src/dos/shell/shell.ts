import type { Board } from "../../services/board.js";
import type { Shell } from "./api.js";

export type * from "./api.js";

/** Loads the ROM that COMMAND.COM and the external commands call. They use DOS only through INT 21h. */
export declare function installShell(board: Board): Shell;
