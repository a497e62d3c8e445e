import type { StateRegistry } from "../../../base/state.js";
import { Attribute, type DriveEntry } from "../../../drives/drive.js";
import { fromPaddedName, isShortName, toPaddedName } from "../../../drives/names.js";
import type { DeviceChain } from "../devices/chain.js";
import { DosError, Fault, faultOf } from "../errors.js";
import type { DriveTable } from "../files/drive-table.js";
import type { FileStore } from "../files/file-store.js";
import type { Files } from "../files/files.js";
import { childOf, isDirectory, nameOf, parentOf, type Target } from "../files/paths.js";
import { isOnDrive, type Searches } from "../files/searches.js";
import { FILE_COUNT } from "../layout.js";
import type { Fcb } from "./fcb.js";

/** Programs often leave FCBs open, so the oldest are closed; one that is used again reopens by its name. */
const MOST_OPEN = 64;

/** The files that FCBs name. In the store their numbers come after those of the system file table. */
export class FcbFiles {
  private readonly state: { nextId: number };

  constructor(
    states: StateRegistry,
    private readonly drives: DriveTable,
    private readonly devices: DeviceChain,
    private readonly store: FileStore,
    private readonly files: Files,
    private readonly searches: Searches,
  ) {
    this.state = states.keep("dos.fcbs", { nextId: FILE_COUNT });
  }

  open(fcb: Fcb): void {
    const { drive, device } = this.target(fcb);
    if (device) fcb.id = 0;
    fcb.describe(drive, device ? this.devices.entryOf(device) : this.attach(fcb));
  }

  create(fcb: Fcb): void {
    const target = this.target(fcb);
    if (target.device) return this.open(fcb);
    if (!isShortName(nameOf(target))) throw new DosError(Fault.FileNotFound);
    const id = this.newId();
    this.files.create(id, target, fcb.attributes);
    fcb.id = id;
    fcb.describe(target.drive, this.files.existing(target));
  }

  /** As in MS-DOS, a file that was written takes its size and time from the FCB, where a program may have set them. */
  close(fcb: Fcb): void {
    const { store } = this;
    if (this.deviceOf(fcb)) return;
    const id = this.idOf(fcb);
    if (fcb.written) {
      const { size, modified } = fcb;
      if (size < store.size(id)) store.write(id, size, new Uint8Array(0), modified);
      store.setStamp(id, modified);
      fcb.written = false;
    }
    store.close(id);
  }

  findFirst(fcb: Fcb, dta: number): void {
    const target = this.target(fcb);
    fcb.writeMatch(dta, target.drive, this.searches.first(fcb.address, target, fcb.attributes));
  }

  findNext(fcb: Fcb, dta: number): void {
    const entry = this.searches.next(fcb.address);
    fcb.writeMatch(dta, this.drives.numbered(fcb.driveNumber), entry);
  }

  remove(fcb: Fcb): void {
    const directory = parentOf(this.target(fcb));
    const removable = this.matches(fcb).filter(({ attributes }) => !(attributes & Attribute.ReadOnly));
    if (removable.length === 0) throw new DosError(Fault.AccessDenied);
    for (const { name } of removable) this.files.remove(childOf(directory, name));
  }

  /** A `?` in the new name keeps the old name's character. */
  rename(fcb: Fcb): void {
    const directory = parentOf(this.target(fcb));
    const pattern = fcb.paddedNewName;
    for (const { name } of this.matches(fcb, true)) {
      const old = toPaddedName(name);
      const renamed = fromPaddedName(pattern.replace(/\?/g, (_, at: number) => old[at]));
      if (!isShortName(renamed) || this.devices.named(renamed)) throw new DosError(Fault.AccessDenied);
      this.files.rename(childOf(directory, name), childOf(directory, renamed));
    }
  }

  /** Function 23h. */
  countRecords(fcb: Fcb): void {
    fcb.randomRecord = Math.ceil(this.matches(fcb)[0].size / fcb.recordSize);
  }

  /** The name of the device that an FCB stands for, if it has no file open. */
  deviceOf(fcb: Fcb): string | undefined {
    return this.isOpen(fcb) ? undefined : this.devices.named(fcb.name)?.name;
  }

  /** The number of an FCB's file in the store, where it is opened again if need be. */
  idOf(fcb: Fcb): number {
    if (!this.isOpen(fcb)) this.attach(fcb);
    return fcb.id;
  }

  private isOpen({ id }: Fcb): boolean {
    return id >= FILE_COUNT && this.store.locationOf(id) !== undefined;
  }

  /** The name may be a pattern, or one that no file can have. */
  private target({ driveNumber, name }: Fcb): Target {
    const drive = this.drives.numbered(driveNumber);
    return { drive, path: [...this.drives.currentDirectory(drive), name], device: this.devices.named(name) };
  }

  /** There is at least one. */
  private matches(fcb: Fcb, withDirectories = false): DriveEntry[] {
    const found = this.searches.matching(parentOf(this.target(fcb)), fcb.paddedName, fcb.attributes);
    const entries = found.filter((entry) => isOnDrive(entry) && (withDirectories || !isDirectory(entry)));
    if (entries.length === 0) throw new DosError(Fault.FileNotFound);
    return entries;
  }

  /** Opens the first match. An FCB has no access mode: it may write wherever writing is possible. */
  private attach(fcb: Fcb): DriveEntry {
    const [entry] = this.matches(fcb);
    const location = childOf(parentOf(this.target(fcb)), entry.name);
    const id = this.newId();
    try {
      this.store.open(id, location, !(entry.attributes & Attribute.ReadOnly));
    } catch (error) {
      faultOf(error);
      this.store.open(id, location, false);
    }
    fcb.id = id;
    return entry;
  }

  private newId(): number {
    const open = this.store.ids.filter((id) => id >= FILE_COUNT);
    if (open.length >= MOST_OPEN) this.store.close(open[0]);
    return this.state.nextId++;
  }
}
