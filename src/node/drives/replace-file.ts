import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { ifPossible } from "./host-errors.js";

/** What a write that was killed leaves behind. */
export const PARTIAL_FILE = /\.realmode-\w+\.part$/;

/** Writes beside a file and then renames, so that a full disk or a kill leaves either the old file or the new one. */
export function replaceFile(path: string | Buffer, bytes: Uint8Array | string): void {
  const target = ifPossible(() => realpathSync.native(path, "buffer")) ?? Buffer.from(path);
  const suffix = `.realmode-${Math.random().toString(36).slice(2)}.part`;
  const partial = Buffer.concat([target, Buffer.from(suffix)]);
  const mode = ifPossible(() => statSync(target).mode);
  const descriptor = openSync(partial, "wx");
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (mode !== undefined) fchmodSync(descriptor, mode);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, target);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
