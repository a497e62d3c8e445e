import { encodeCp437 } from "../../../base/cp437.js";
import type { FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { Drive, DrivePath, DriveSpace } from "../../../drives/drive.js";
import { isShortName } from "../../../drives/names.js";
import { driveLetter } from "../../drive-letters.js";
import { DosError, Fault } from "../errors.js";
import { Data, dataPointer, DRIVE_COUNT, END_OF_CHAIN, Size } from "../layout.js";
import { littleEndian, type Variables } from "../variables.js";

/** Offsets in a current directory structure. */
const enum Cds {
  Flags = 0x43,
  Parameters = 0x45,
  Unused = 0x4b,
  RootOffset = 0x4f,
  Physical = 0x4000,
}

/** Offsets in a drive parameter block. */
export const enum Dpb {
  Unit = 0x01,
  SectorSize = 0x02,
  ClusterMask = 0x04,
  ClusterShift = 0x05,
  ReservedSectors = 0x06,
  FatCount = 0x08,
  RootEntries = 0x09,
  FirstDataSector = 0x0b,
  LastCluster = 0x0d,
  FatSectors = 0x0f,
  RootSector = 0x11,
  Driver = 0x13,
  Media = 0x17,
  Next = 0x19,
  FreeClusters = 0x1f,
}

const PATH_SIZE = 67;
const FIRST_FIXED_DRIVE = 2;
const MOST_FAT12_CLUSTERS = 4084;
const DIRECTORY_ENTRY_SIZE = 32;
const FIXED_MEDIA = 0xf8;
const DISKETTE_MEDIA = 0xf0;
/** Some programs take cluster counts as signed, or overflow past 2 GB. */
const MOST_CLUSTERS = 0x7fff;

/** Where the fields of a BIOS parameter block lie in a boot sector. */
export const enum BootSector {
  Parameters = 0x0b,
  ReservedSectors = 0x0e,
  FatCount = 0x10,
  RootEntries = 0x11,
  Media = 0x15,
  FatSectors = 0x16,
  Signature = 0x26,
  Serial = 0x27,
}

/** The mounted drives, with their current directories and parameter blocks. Index 0 is A:. */
export class DriveTable {
  private readonly drives: (Drive | undefined)[] = [];
  /** The drive that the call in progress is working on, for INT 24h. */
  lastUsed = 0;

  constructor(
    private readonly memory: Memory,
    private readonly variables: Variables,
  ) {}

  find(index: number): Drive | undefined {
    return this.drives[index];
  }

  get(index: number, fault = Fault.InvalidDrive): Drive {
    const drive = this.drives[index];
    if (!drive) throw new DosError(fault);
    this.lastUsed = index;
    return drive;
  }

  /** The index for a drive number as most calls take it: 0 is the current drive, and 1 is A:. */
  numbered(number: number): number {
    const index = number === 0 ? this.variables.drive : number - 1;
    this.get(index);
    return index;
  }

  isRemovable(index: number): boolean {
    return index < FIRST_FIXED_DRIVE;
  }

  set(index: number, drive: Drive | undefined): void {
    this.drives[index] = drive;
  }

  /** Writes a drive's structures afresh, with the root as its current directory. */
  describe(index: number): void {
    const { memory } = this;
    const cds = this.cdsAddress(index);
    const present = this.drives[index] !== undefined;
    this.setCurrentDirectory(index, []);
    memory.write16(cds + Cds.Flags, present ? Cds.Physical : 0);
    memory.write32(cds + Cds.Parameters, present ? this.parameterPointer(index) : 0);
    memory.write32(cds + Cds.Unused, END_OF_CHAIN);
    memory.write16(cds + Cds.RootOffset, 2);
    const dpb = Data.Base + this.dpbOffset(index);
    memory.writeBytes(dpb, [index, index]);
    memory.write32(dpb + Dpb.Driver, dataPointer(Data.BlockDevice));
    if (present) this.parameterBlock(index);
    this.linkParameterBlocks();
  }

  /** A program can write anything here, so only proper names count. */
  currentDirectory(index: number): DrivePath {
    return this.memory.readString(this.cdsAddress(index), PATH_SIZE).split("\\").slice(1).filter(isShortName);
  }

  setCurrentDirectory(index: number, path: DrivePath): void {
    const text = `${driveLetter(index)}:\\${path.join("\\")}\0`;
    if (text.length > PATH_SIZE) throw new DosError(Fault.PathNotFound);
    this.memory.writeBytes(this.cdsAddress(index), encodeCp437(text));
  }

  space(index: number): DriveSpace {
    const drive = this.get(index);
    const space = drive.space();
    const totalClusters = drive.volume ? space.totalClusters : Math.min(space.totalClusters, MOST_CLUSTERS);
    return { ...space, totalClusters, freeClusters: Math.min(space.freeClusters, totalClusters, MOST_CLUSTERS) };
  }

  /** The volume's own boot sector, or one that describes a FAT volume of the drive's size. */
  bootSector(index: number): DataView {
    const { volume } = this.get(index);
    const bytes = volume?.readSectors(0, 1) ?? new Uint8Array(512);
    const sector = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (volume) return sector;
    const { bytesPerSector, sectorsPerCluster, totalClusters } = this.space(index);
    const rootEntries = 512;
    const fatSectors = Math.ceil(((totalClusters + 2) * (this.isFat16(index) ? 2 : 1.5)) / bytesPerSector);
    const rootSectors = (rootEntries * DIRECTORY_ENTRY_SIZE) / bytesPerSector;
    const sectors = 1 + 2 * fatSectors + rootSectors + totalClusters * sectorsPerCluster;
    const fields: [size: number, value: number][] = [
      [2, bytesPerSector],
      [1, sectorsPerCluster],
      [2, 1], // reserved sectors
      [1, 2], // FATs
      [2, rootEntries],
      [2, sectors > 0xffff ? 0 : sectors],
      [1, this.isRemovable(index) ? DISKETTE_MEDIA : FIXED_MEDIA],
      [2, fatSectors],
      [2, 63], // sectors a track
      [2, 16], // heads
      [4, 0], // hidden sectors
      [4, sectors],
    ];
    const parameters = fields.flatMap(([size, value]) => littleEndian(value, size));
    bytes.set(parameters, BootSector.Parameters);
    sector.setUint32(BootSector.Serial, 0x1234_0000 + index, true);
    return sector;
  }

  isFat16(index: number): boolean {
    return this.space(index).totalClusters > MOST_FAT12_CLUSTERS;
  }

  parameterPointer(index: number): FarPointer {
    return dataPointer(this.dpbOffset(index));
  }

  /** Brings a drive's parameter block up to date. */
  parameterBlock(index: number): FarPointer {
    const { memory } = this;
    const dpb = Data.Base + this.dpbOffset(index);
    const { bytesPerSector, sectorsPerCluster, totalClusters, freeClusters } = this.space(index);
    const boot = this.bootSector(index);
    const reserved = boot.getUint16(BootSector.ReservedSectors, true);
    const rootEntries = boot.getUint16(BootSector.RootEntries, true);
    const fatSectors = boot.getUint16(BootSector.FatSectors, true);
    const rootSector = reserved + boot.getUint8(BootSector.FatCount) * fatSectors;
    const rootSectors = Math.ceil((rootEntries * DIRECTORY_ENTRY_SIZE) / bytesPerSector);
    memory.write16(dpb + Dpb.SectorSize, bytesPerSector);
    memory.write8(dpb + Dpb.ClusterMask, sectorsPerCluster - 1);
    memory.write8(dpb + Dpb.ClusterShift, Math.log2(sectorsPerCluster));
    memory.write16(dpb + Dpb.ReservedSectors, reserved);
    memory.write8(dpb + Dpb.FatCount, boot.getUint8(BootSector.FatCount));
    memory.write16(dpb + Dpb.RootEntries, rootEntries);
    memory.write16(dpb + Dpb.FirstDataSector, rootSector + rootSectors);
    memory.write16(dpb + Dpb.LastCluster, totalClusters + 1);
    memory.write16(dpb + Dpb.FatSectors, fatSectors);
    memory.write16(dpb + Dpb.RootSector, rootSector);
    memory.write8(dpb + Dpb.Media, boot.getUint8(BootSector.Media));
    memory.write16(dpb + Dpb.FreeClusters, freeClusters);
    return this.parameterPointer(index);
  }

  private linkParameterBlocks(): void {
    let link: number = Data.FirstDriveParameters;
    for (let index = 0; index < DRIVE_COUNT; index++) {
      if (!this.drives[index]) continue;
      this.variables.setPointer(link, this.parameterPointer(index));
      this.variables.setByte(Data.BlockDeviceCount, index + 1);
      link = this.dpbOffset(index) + Dpb.Next;
    }
    this.variables.setPointer(link, END_OF_CHAIN);
  }

  private cdsAddress(index: number): number {
    return Data.Base + Data.CurrentDirectories + index * Size.CurrentDirectory;
  }

  private dpbOffset(index: number): number {
    return Data.DriveParameters + index * Size.DriveParameters;
  }
}
