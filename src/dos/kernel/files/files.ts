import { hex } from "../../../base/numbers.js";
import { Attribute, type Drive, type DriveEntry } from "../../../drives/drive.js";
import type { DosClock } from "../clock.js";
import type { CharacterDevice, DeviceChain } from "../devices/chain.js";
import { DosError, Fault } from "../errors.js";
import type { Variables } from "../variables.js";
import { Info, Mode, type OpenFile } from "./file-table.js";
import type { DriveTable } from "./drive-table.js";
import type { FileStore } from "./file-store.js";
import type { Handles } from "./handles.js";
import { isDirectory, isWithin, nameOf, parentOf, type Location, type Paths, type Target } from "./paths.js";

/** What to do about a file that exists, and about one that does not. These are the bits of function 6Ch. */
export const enum Intent {
  Open = 0x01,
  Replace = 0x02,
  IfExistsMask = 0x0f,
  Create = 0x10,
}

export const enum Outcome {
  Opened = 1,
  Created = 2,
  Replaced = 3,
}

export const FILE_ATTRIBUTES = Attribute.ReadOnly | Attribute.Hidden | Attribute.System | Attribute.Archive;
/** The bits of a driver's attributes that the device information word repeats. */
const DEVICE_KINDS = 0x1f;

/** Files and directories by name. */
export class Files {
  constructor(
    private readonly variables: Pick<Variables, "psp">,
    private readonly clock: Pick<DosClock, "timestamp">,
    private readonly devices: DeviceChain,
    private readonly drives: DriveTable,
    private readonly paths: Paths,
    private readonly store: FileStore,
    private readonly handles: Handles,
  ) {}

  open(name: string, mode: number, intent: number, attributes = 0): { handle: number; outcome: Outcome } {
    const { paths, handles, store, drives, variables } = this;
    const access = mode & Mode.AccessMask;
    if (access > Mode.ReadWrite || (mode & Mode.SharingMask) > Mode.HighestSharing) {
      throw new DosError(Fault.InvalidAccess);
    }
    const handle = handles.freeHandle();
    const file = handles.freeFile();
    const target = paths.resolve(name, { badLastName: Fault.FileNotFound });
    let outcome = Outcome.Opened;
    if (target.device) {
      this.describeDevice(file, target.device, mode);
    } else {
      outcome = this.decide(target, intent);
      if (outcome === Outcome.Opened) store.open(file.index, target, access !== Mode.Read);
      else this.create(file.index, target, attributes);
      const info = target.drive | Info.Unwritten;
      const driver = drives.parameterPointer(target.drive);
      file.describe({ entry: paths.require(target), mode, info, driver, owner: variables.psp });
    }
    handles.attach(handle, file);
    return { handle, outcome };
  }

  describeDevice(file: OpenFile, device: CharacterDevice, mode: number): void {
    const { devices, variables } = this;
    const info = Info.Device | Info.Unwritten | (device.attributes & DEVICE_KINDS);
    const entry = { ...devices.entryOf(device), attributes: 0 };
    file.describe({ entry, mode, info, driver: devices.header(device.name), owner: variables.psp });
  }

  /** Creates or empties a file, and opens it in the store. */
  create(id: number, location: Location, attributes: number): void {
    const { store, clock } = this;
    if (attributes & (Attribute.Directory | Attribute.VolumeLabel)) throw new DosError(Fault.AccessDenied);
    store.create(id, location, (attributes & FILE_ATTRIBUTES) | Attribute.Archive, clock.timestamp);
  }

  /** A name in the directory that no file has. Like those of MS-DOS, it is made from the time. */
  unusedName(directory: string): string {
    const { paths, clock } = this;
    const prefix = /(^|[/\\:])$/.test(directory) ? directory : `${directory}\\`;
    for (let number = clock.timestamp; ; number++) {
      const name = prefix + hex(number, 8);
      if (!paths.stat(paths.resolve(name))) return name;
    }
  }

  remove(target: Target): void {
    const { attributes } = this.existing(target);
    if (attributes & (Attribute.Directory | Attribute.ReadOnly)) throw new DosError(Fault.AccessDenied);
    this.store.removing(target, () => this.changing(target).remove(target.path));
  }

  rename(from: Target, to: Target): void {
    const { paths, store } = this;
    if (from.drive !== to.drive) throw new DosError(Fault.NotSameDevice);
    const entry = this.existing(from);
    paths.requireDirectory(parentOf(to));
    if (to.device || paths.stat(to)) throw new DosError(Fault.AccessDenied);
    if (isDirectory(entry) && (this.holdsCurrentDirectory(from) || isWithin(to.path, from.path))) {
      throw new DosError(Fault.AccessDenied);
    }
    this.changing(from).rename(from.path, to.path);
    store.moved(from, to);
  }

  existing(target: Target): DriveEntry {
    if (target.device) throw new DosError(Fault.FileNotFound);
    return this.paths.require(target);
  }

  attributes(target: Target): number {
    return this.existing(target).attributes;
  }

  setAttributes(target: Target, attributes: number): void {
    const kind = this.attributes(target) & Attribute.Directory;
    if (attributes & ~(FILE_ATTRIBUTES | kind) || target.path.length === 0) throw new DosError(Fault.AccessDenied);
    this.changing(target).setAttributes(target.path, attributes | kind);
  }

  makeDirectory(target: Target): void {
    const { paths, clock } = this;
    paths.requireDirectory(parentOf(target));
    if (target.device || paths.stat(target)) throw new DosError(Fault.AccessDenied);
    this.changing(target).makeDirectory(target.path, clock.timestamp);
  }

  removeDirectory(target: Target): void {
    const { paths, drives } = this;
    paths.requireDirectory(target);
    if (isWithin(target.path, drives.currentDirectory(target.drive)) && this.holdsCurrentDirectory(target)) {
      throw new DosError(Fault.CurrentDirectory);
    }
    if (target.path.length === 0) throw new DosError(Fault.AccessDenied);
    this.changing(target).removeDirectory(target.path);
  }

  changeDirectory(target: Target): void {
    this.paths.requireDirectory(target);
    this.drives.setCurrentDirectory(target.drive, target.path);
  }

  private decide(target: Target, intent: number): Outcome {
    const { paths } = this;
    const entry = paths.stat(target);
    if (!entry) {
      paths.requireDirectory(parentOf(target));
      if (!(intent & Intent.Create)) throw new DosError(Fault.FileNotFound);
      return Outcome.Created;
    }
    const ifExists = intent & Intent.IfExistsMask;
    if (nameOf(target) === "") throw new DosError(Fault.PathNotFound);
    if (ifExists === 0) throw new DosError(Fault.FileExists);
    if (isDirectory(entry)) throw new DosError(Fault.AccessDenied);
    return ifExists === Intent.Open ? Outcome.Opened : Outcome.Replaced;
  }

  private holdsCurrentDirectory({ drive, path }: Location): boolean {
    return isWithin(this.drives.currentDirectory(drive), path);
  }

  private changing(location: Location): Drive {
    this.store.noteChange();
    return this.paths.driveOf(location);
  }
}
