import { VideoWindow } from "../../bus/memory.js";
import { crc32 } from "../../loader/archives/crc.js";
import type { TimedInputEvent } from "../../pc/io/input.js";
import type { Pc } from "../../pc/pc.js";
import type { SavedMachine } from "../saved-machine.js";
import type { SeenEntry } from "./folders.js";

/** Checksums by which a replay tells whether it came out the same. */
export interface Fingerprint {
  readonly memory: number;
  readonly picture: number;
}

/** The content of a recording. Its field names are the format. */
export interface SavedRecording {
  readonly start: SavedMachine;
  /** In the order of their ticks. */
  readonly inputs: readonly TimedInputEvent[];
  /** By letter. */
  readonly folders: Readonly<Record<string, readonly SeenEntry[]>>;
  readonly end: Fingerprint & { readonly tick: number };
}

export function fingerprintOf({ board, video }: Pc): Fingerprint {
  return { memory: crc32(board.memory.ram.subarray(0, VideoWindow.Start)), picture: crc32(video.render().pixels) };
}
