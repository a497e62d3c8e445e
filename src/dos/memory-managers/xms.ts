import type { Board } from "../../services/board.js";
import type { DosMemory } from "../kernel/dos.js";

export interface Xms {
  /** Frees everything and takes INT 2Fh and 15h. To be called once DOS has set its vectors. */
  hook(): void;
}

/** Upper memory blocks come from `dos.memory`; without a DOS there are none. */
export declare function installXms(board: Board, dos?: { readonly memory: DosMemory }): Xms;
