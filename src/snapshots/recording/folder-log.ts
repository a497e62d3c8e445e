// What a recording holds of a host folder: each entry as it was first seen, and what the host did to it later.
import type { DriveEntry, DrivePath } from "../../drives/drive.js";
import { checkSize, MAX_UNPACKED_BYTES } from "../../drives/limits.js";
import { formatPath } from "../../drives/names.js";
import { isDirectory } from "../../drives/tree-drive.js";
import { crc32 } from "../../loader/archives/crc.js";
import type { FolderEvent, SeenEntry } from "./saved-recording.js";

/** A rewrite need not change a file's size or its DOS time, so a file up to this size is compared at every open. */
const LARGEST_COMPARED_FILE = 256 * 1024;

type Untimed<Event> = Event extends unknown ? Omit<Event, "tick"> : never;

/** An entry as a replay will have it at this moment. */
export class KnownEntry {
  /** By name; null where it is known that there is nothing. */
  readonly children = new Map<string, KnownEntry | null>();
  /** Set until all of a directory is known: where its entries stood when the recording began. */
  originalPath: DrivePath | undefined;
  /** Set until a file is opened: the record that is to hold its bytes. */
  unread: Pick<SeenEntry, "bytes"> | undefined;
  checksum: number | undefined;
  /** Whether its time has changed, which the guest did not cause, since its bytes were read. */
  suspect = false;
  /** Whether the guest has changed it since it was last seen. The host may keep another time than the guest gave. */
  touched = false;
  /** How often the guest has it open for writing. */
  writers = 0;

  constructor(public entry: DriveEntry) {}
}

/** Compares each look at a folder with what a replay would find, and logs the difference. */
export class FolderLog {
  readonly root = new KnownEntry({ name: "", attributes: 0, size: 0, modified: 0 });
  /** Absent until the recording starts. */
  clock: { readonly now: number } | undefined;
  /** A directory comes before its contents. */
  private readonly seen: SeenEntry[] = [];
  private readonly events: FolderEvent[] = [];
  private readonly identities = new Map<string, string>();
  private bytesKept = 0;

  constructor() {
    this.root.originalPath = [];
  }

  finish(): { seen: SeenEntry[]; events: FolderEvent[] } {
    checkSize("the files that the guest opened in a folder take", this.bytesKept, MAX_UNPACKED_BYTES);
    return { seen: this.seen, events: this.events };
  }

  add<Event extends Untimed<FolderEvent>>(event: Event): Event {
    const timed = { ...event, tick: this.clock?.now ?? 0 };
    this.events.push(timed);
    return timed;
  }

  /** Takes note of what the host has at a path, if anything. */
  see(parent: KnownEntry, path: DrivePath, entry: DriveEntry | undefined): KnownEntry | undefined {
    const name = path[path.length - 1];
    let known = parent.children.get(name) ?? undefined;
    if (parent.originalPath && !parent.children.has(name)) {
      known = entry && this.seeOriginal([...parent.originalPath, name], entry);
    } else if (!entry) {
      if (known) this.add({ type: "removed", path });
      known = undefined;
    } else if (known && isSameThing(known, entry)) {
      this.seeAgain(known, path, entry);
    } else {
      known = new KnownEntry(entry);
      known.unread = this.add({ type: "placed", ...recordOf(path, entry) });
    }
    parent.children.set(name, known ?? null);
    return known;
  }

  /** For a file that the guest is about to open. `read` gives undefined if that is about to fail. */
  seeContent(known: KnownEntry, path: DrivePath, read: () => Uint8Array | undefined): void {
    const { unread, suspect, writers, entry } = known;
    if (!unread && (writers > 0 || (entry.size > LARGEST_COMPARED_FILE && !suspect))) return;
    const isTooMuch = this.bytesKept + entry.size > MAX_UNPACKED_BYTES;
    const bytes = isTooMuch ? undefined : read();
    if (!bytes) return void (this.bytesKept += isTooMuch && unread ? entry.size : 0);
    const checksum = crc32(bytes);
    if (unread || checksum !== known.checksum) {
      const record: Pick<SeenEntry, "bytes"> = unread ?? this.add({ type: "placed", ...recordOf(path, entry) });
      record.bytes = bytes;
      this.bytesKept += bytes.length;
    }
    Object.assign(known, { checksum, unread: undefined, suspect: false });
  }

  /** For a file that the guest has written and closed, which the replay's guest does too. */
  seeWritten(known: KnownEntry, entry: DriveEntry, read: () => Uint8Array | undefined): void {
    const bytes = entry.size <= LARGEST_COMPARED_FILE ? read() : undefined;
    Object.assign(known, { entry, checksum: bytes && crc32(bytes), suspect: false, touched: true });
  }

  seeIdentity(path: DrivePath, identity: string): void {
    if (this.identities.get(formatPath(path)) !== identity) this.add({ type: "identified", path, identity });
    this.identities.set(formatPath(path), identity);
  }

  private seeOriginal(path: DrivePath, entry: DriveEntry): KnownEntry {
    const known = new KnownEntry(entry);
    this.seen.push((known.unread = recordOf(path, entry)));
    if (isDirectory(entry)) known.originalPath = path;
    return known;
  }

  private seeAgain(known: KnownEntry, path: DrivePath, entry: DriveEntry): void {
    const { attributes, modified } = entry;
    const timeChanged = modified !== known.entry.modified;
    if (timeChanged || attributes !== known.entry.attributes || known.touched) {
      this.add({ type: "stamped", path, attributes, modified });
    }
    known.suspect ||= timeChanged && known.writers === 0;
    known.touched = known.writers > 0;
    known.entry = entry;
  }
}

function recordOf(path: DrivePath, { attributes, modified, size }: DriveEntry): SeenEntry {
  return { path: [...path], attributes, modified, size, bytes: null };
}

function isSameThing({ entry: before, writers }: KnownEntry, now: DriveEntry): boolean {
  return isDirectory(before) === isDirectory(now) && (before.size === now.size || writers > 0);
}
