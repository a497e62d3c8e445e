import type { FarPointer } from "../bus/address.js";
import type { Chipset } from "../devices/chipset.js";
import type { Board } from "../services/board.js";
import type { KeyBuffer } from "./key-buffer.js";

export interface Bios {
  readonly keyBuffer: KeyBuffer;
  /** The host boot hook: where INT 19h jumps instead of reading a boot sector. */
  bootEntry: FarPointer | undefined;
  /** Told when INT 19h finds nothing to boot, or a boot sector gives up. The guest waits for a key and tries again. */
  onBootFailure: () => void;
  /** Told when the guest restarts the machine, before the self test runs. */
  onReboot: () => void;

  /** Runs at the end of every self test, in order of registration: the time to set vectors and data. */
  onPost(listener: () => void): void;
  /** Runs the self test now, and leaves the CPU about to boot. */
  powerOn(): void;
}

export declare function installBios(board: Board, chipset: Chipset): Bios;
