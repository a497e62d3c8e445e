import type { FileContents } from "../../drives/memory-drive.js";

export interface MountOptions {
  /** Whether changes to disk images are written back on closing. */
  readonly write?: boolean;
  /** A folder that keeps changes to archives and images, and whose files are laid over them at launch. */
  readonly save?: string;
}

export interface DriveOptions extends MountOptions {
  /** The path of a program, folder, archive or disk image. */
  readonly target?: string;
  /** By letter: the path of a folder, archive or image, or the files of a drive in memory. */
  readonly drives?: Readonly<Record<string, string | FileContents>>;
}
