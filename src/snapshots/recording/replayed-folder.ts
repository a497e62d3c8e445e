import { DriveError, type DosTimestamp, type DriveEntry, type DriveFile } from "../../drives/drive.js";
import type { DrivePath, FolderNotes } from "../../drives/drive.js";
import type { StoredEntry } from "../../drives/files.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import { formatPath } from "../../drives/names.js";
import { CHANGEABLE_ATTRIBUTES } from "../../drives/tree-drive.js";
import { MAX_STATE_BYTES } from "../plain-data.js";
import { restoreFiles } from "../saved-drives.js";
import type { FolderEvent, RefusedCall, SeenEntry } from "./saved-recording.js";

/** Stands in for a host folder during a replay, and does to it what the host did, at the ticks when that was seen. */
export class ReplayedFolder extends MemoryDrive {
  /** Absent until the machine has been made. */
  clock: { readonly now: number } | undefined;
  /** The content of every file that was never opened. */
  private readonly zeros: Uint8Array;
  private readonly identities = new Map<string, string>();
  private nextEvent = 0;
  /** One service makes several calls in one tick, so these are kept for whichever call they concern. */
  private eventsOfTick: FolderEvent[] = [];

  constructor(
    seen: readonly SeenEntry[],
    private readonly events: readonly FolderEvent[],
    { spareBytes, spareEntries }: FolderNotes,
  ) {
    super();
    const all = [...seen, ...events.filter((event) => event.type === "placed")];
    const largest = all.reduce((most, { bytes, size }) => Math.max(most, bytes ? 0 : size), 0);
    this.zeros = new Uint8Array(Math.min(largest, MAX_STATE_BYTES));
    restoreFiles(this, { label: "", entries: seen.map((entry) => this.filled(entry)), spareBytes, spareEntries });
  }

  identityOf(path: DrivePath): string | undefined {
    return this.stat(path) && this.identities.get(formatPath(path));
  }

  override stat(path: DrivePath): DriveEntry | undefined {
    this.catchUp();
    return super.stat(path);
  }

  /** A folder of the host lists by name. */
  override list(path: DrivePath): readonly DriveEntry[] {
    return super.list(this.admit("list", path)).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  }

  override open(path: DrivePath, writable: boolean): DriveFile {
    return super.open(this.admit("open", path), writable);
  }

  override create(path: DrivePath, attributes: number, modified: DosTimestamp): DriveFile {
    return super.create(this.admit("create", path), attributes, modified);
  }

  override remove(path: DrivePath): void {
    super.remove(this.admit("remove", path));
  }

  override rename(from: DrivePath, to: DrivePath): void {
    super.rename(this.admit("rename", from), to);
  }

  override makeDirectory(path: DrivePath, modified: DosTimestamp): void {
    super.makeDirectory(this.admit("makeDirectory", path), modified);
  }

  override removeDirectory(path: DrivePath): void {
    super.removeDirectory(this.admit("removeDirectory", path));
  }

  override setAttributes(path: DrivePath, attributes: number): void {
    super.setAttributes(this.admit("setAttributes", path), attributes);
  }

  /** Throws if the host refused this call. */
  private admit(call: RefusedCall, path: DrivePath): DrivePath {
    this.catchUp();
    const index = this.eventsOfTick.findIndex(
      (event) => event.type === "refused" && event.call === call && formatPath(event.path) === formatPath(path),
    );
    const [event] = index < 0 ? [] : this.eventsOfTick.splice(index, 1);
    if (event?.type !== "refused") return path;
    throw new DriveError(event.fault, `${formatPath(path)} was refused in the recorded run`);
  }

  private catchUp(): void {
    const now = this.clock?.now ?? 0;
    if (this.eventsOfTick[0]?.tick !== now) this.eventsOfTick = [];
    for (const event of this.eventsOfTick) if (event.type === "stamped") this.apply(event);
    for (; this.events[this.nextEvent]?.tick <= now; this.nextEvent++) {
      const event = this.events[this.nextEvent];
      this.apply(event);
      if (event.tick === now) this.eventsOfTick.push(event);
    }
  }

  private apply(event: FolderEvent): void {
    const node = this.find(event.path);
    if (event.type === "placed") {
      this.place(this.filled(event));
    } else if (event.type === "removed") {
      this.find(event.path.slice(0, -1))?.children?.delete(event.path[event.path.length - 1]);
    } else if (event.type === "stamped" && node) {
      node.attributes = (node.attributes & ~CHANGEABLE_ATTRIBUTES) | (event.attributes & CHANGEABLE_ATTRIBUTES);
      node.modified = event.modified;
    } else if (event.type === "identified") {
      this.identities.set(formatPath(event.path), event.identity);
    }
  }

  private filled({ path, attributes, modified, size, bytes }: SeenEntry): StoredEntry {
    return { path, attributes, modified, bytes: bytes ?? this.zeros.subarray(0, size) };
  }
}
