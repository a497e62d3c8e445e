import type { SavedMemoryDrive } from "../drives/memory-drive.js";
import type { FirmwareLayout } from "../services/firmware.js";
import type { PcSpecification } from "../pc/options.js";
import type { SystemSetup } from "../pc/setup.js";
import type { SavedSource } from "./saved-drives.js";
import type { SavedMemory } from "./saved-memory.js";

/** The content of a snapshot. Its field names, and those inside `parts`, are the format. */
export interface SavedMachine extends Omit<SystemSetup, "sources"> {
  readonly specification: PcSpecification;
  /** Where the labels are in the ROM that `memory` holds. */
  readonly firmware: ReadonlyMap<string, FirmwareLayout>;
  readonly memory: SavedMemory;
  /** By letter. */
  readonly drives: Readonly<Record<string, SavedSource>>;
  /** Z: of the built-in DOS. */
  readonly systemDrive: SavedMemoryDrive | null;
  /** Everything in the `StateRegistry`, by name. */
  readonly parts: Record<string, unknown>;
}
