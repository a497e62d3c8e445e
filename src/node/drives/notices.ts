import type { DrivePath } from "../../drives/drive.js";
import { formatPath } from "../../drives/names.js";
import { OverlayDrive } from "../../drives/overlay-drive.js";
import type { Medium } from "../../loader/medium.js";

const NAMES_IN_NOTICE = 3;

/** Such as "A.TXT, B.TXT, C.TXT and 4 more". */
export function listOfPaths(paths: readonly DrivePath[]): string {
  const others = paths.length > NAMES_IN_NOTICE ? ` and ${paths.length - NAMES_IN_NOTICE} more` : "";
  return paths.slice(0, NAMES_IN_NOTICE).map(formatPath).join(", ") + others;
}

export function noticeOfDroppedChanges(medium: Medium): string | undefined {
  if (medium.disk) {
    return medium.disk.changed ? `changes to ${medium.name} were dropped; use --write to keep them` : undefined;
  }
  if (!(medium.drive instanceof OverlayDrive)) return undefined;
  const { removed, written } = medium.drive.changes();
  const paths = [...written.map(({ path }) => path), ...removed];
  if (paths.length === 0) return undefined;
  return `changes to ${medium.name} (${listOfPaths(paths)}) were dropped; use --save DIR to keep them`;
}
