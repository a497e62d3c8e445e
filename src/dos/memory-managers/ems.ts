import type { Board } from "../../services/board.js";
import type { CharacterDevice } from "../kernel/dos.js";

export interface Ems {
  /** For `Dos.addDevice`, so that programs find the manager by its name. */
  readonly device: CharacterDevice;
  /** Frees everything and takes INT 67h. */
  hook(): void;
}

export declare function installEms(board: Board): Ems;
