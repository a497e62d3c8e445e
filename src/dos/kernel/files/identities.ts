import type { Drive } from "../../../drives/drive.js";
import { formatPath } from "../../../drives/names.js";
import type { Location, Paths } from "./paths.js";

/** More batch files than this are seldom in use at once. */
const MOST_WATCHED = 1024;

/**
 * Tells files apart whatever they are called, and notices when one is rewritten. None of this is saved: a restored
 * machine only finds every file to have a new revision.
 */
export class Identities {
  private readonly drives: Drive[] = [];
  /** By identity, for the files whose revision has been asked for and that have not been rewritten since. */
  private readonly revisions = new Map<string, number>();
  private lastRevision = 0;

  constructor(private readonly paths: Paths) {}

  /** Equal for all names of one file, through links and drive letters. */
  of(location: Location): string {
    const drive = this.paths.driveOf(location);
    if (!this.drives.includes(drive)) this.drives.push(drive);
    const own = drive.identityOf?.(location.path);
    return own === undefined ? `${this.drives.indexOf(drive)}:${formatPath(location.path)}` : `=${own}`;
  }

  /** Stays the same while the file does. Its size and time stand for what is done to it from outside DOS. */
  revisionOf(location: Location): string {
    const identity = this.of(location);
    const { size, modified } = this.paths.require(location);
    if (this.revisions.size >= MOST_WATCHED) this.revisions.clear();
    if (!this.revisions.has(identity)) this.revisions.set(identity, ++this.lastRevision);
    return `${this.revisions.get(identity)} ${size} ${modified}`;
  }

  /** Without a location, any file may have changed. */
  noteRewrite(location?: Location): void {
    if (!location) this.revisions.clear();
    else if (this.revisions.size > 0) this.revisions.delete(this.of(location));
  }
}
