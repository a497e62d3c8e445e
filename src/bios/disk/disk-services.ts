import { hex } from "../../base/numbers.js";
import { linear, linearOf, offsetOf, segmentOf } from "../../bus/address.js";
import { Flag } from "../../cpu/cpu.js";
import { DisketteDriveType, SECTOR_BYTES, type DiskImage, type Geometry } from "../../loader/disk-image.js";
import type { Board } from "../../services/board.js";
import { serve, setReturnFlag, type Service, type ServiceTable } from "../../services/interrupts.js";
import { Bda } from "../data-area.js";
import { romPointer } from "../rom.js";
import { FIRST_HARD_DISK, type Disks } from "./disks.js";
import { DiskStatus, transferSectors, type Transfer } from "./transfer.js";

const DRIVE_GEOMETRY: Readonly<Record<DisketteDriveType, Geometry>> = {
  [DisketteDriveType.Drive360K]: { cylinders: 40, heads: 2, sectorsPerTrack: 9 },
  [DisketteDriveType.Drive1200K]: { cylinders: 80, heads: 2, sectorsPerTrack: 15 },
  [DisketteDriveType.Drive720K]: { cylinders: 80, heads: 2, sectorsPerTrack: 9 },
  [DisketteDriveType.Drive1440K]: { cylinders: 80, heads: 2, sectorsPerTrack: 18 },
  [DisketteDriveType.Drive2880K]: { cylinders: 80, heads: 2, sectorsPerTrack: 36 },
};

/** What function 15h returns. */
const enum DriveKind {
  Absent = 0,
  DisketteWithChangeLine = 2,
  HardDisk = 3,
}

/** Offsets in the packet of an LBA transfer. */
const enum Packet {
  Count = 2,
  Buffer = 4,
  FirstSector = 8,
  Size = 16,
}

/** Offsets in the result of function 48h. */
const enum DriveParameters {
  Flags = 2,
  Cylinders = 4,
  Heads = 8,
  SectorsPerTrack = 12,
  SectorCount = 16,
  SectorSize = 24,
  Size = 26,
}

const GEOMETRY_IS_VALID = 0x02;
const EXTENSIONS_QUERY = 0x55aa;
const EXTENSIONS_REPLY = 0xaa55;
const EXTENSIONS_VERSION = 0x21;
const PACKET_CALLS_SUPPORTED = 0x01;
const MOST_SECTORS_AT_ONCE = 0x80;
const FORMAT_FILLER = 0xf6;

/** INT 13h. */
export function installDiskServices(board: Board, disks: Disks): void {
  const { cpu, memory } = board;
  let unit = 0;
  const statusField = (): Bda => (unit < FIRST_HARD_DISK ? Bda.DisketteStatus : Bda.HardDiskStatus);
  const cylinder = (): number => cpu.ch | ((cpu.cl & 0xc0) << 2);
  const sector = (): number => cpu.cl & 0x3f;
  const packet = (field: number): number => linear(cpu.ds, cpu.si + field);

  function finish(status: DiskStatus): void {
    cpu.ah = status;
    memory.write8(statusField(), status);
    setReturnFlag(board, Flag.Carry, status !== DiskStatus.Success);
  }

  /** A function that works on a drive, which may be empty or absent. */
  function onDrive(name: string, run: () => DiskStatus, inputs = (): string => ""): Service {
    return {
      name,
      inputs: () => `unit ${hex(unit, 2)}h${inputs()}`,
      run: () => finish(run()),
      outputs: () => (cpu.ah === DiskStatus.Success ? "" : `error ${hex(cpu.ah, 2)}h`),
    };
  }

  function onDisk(name: string, run: (disk: DiskImage) => DiskStatus, inputs?: () => string): Service {
    const runIfPresent = (): DiskStatus => {
      const disk = disks.get(unit);
      if (disk) return run(disk);
      return disks.driveType(unit) ? DiskStatus.NotReady : DiskStatus.BadCommand;
    };
    return onDrive(name, runIfPresent, inputs);
  }

  /** Functions such as 15h succeed with an answer in AH. */
  function answering(name: string, answer: () => number | undefined): Service {
    return {
      name,
      inputs: () => `unit ${hex(unit, 2)}h`,
      run() {
        const value = answer();
        finish(value === undefined ? DiskStatus.BadCommand : DiskStatus.Success);
        cpu.ah = value ?? cpu.ah;
      },
    };
  }

  function byAddress(transfer: Transfer): Service {
    const run = (disk: DiskImage): DiskStatus => {
      const count = cpu.al;
      const first = disk.locate(cylinder(), cpu.dh, sector());
      cpu.al = 0;
      if (count === 0 || count > MOST_SECTORS_AT_ONCE) return DiskStatus.BadCommand;
      if (first === undefined) return DiskStatus.SectorNotFound;
      const { status, moved } = transferSectors(board, disk, transfer, {
        first,
        count,
        address: linear(cpu.es, cpu.bx),
      });
      cpu.al = moved;
      return status;
    };
    return onDisk(transfer, run, () => ` at ${cylinder()}/${cpu.dh}/${sector()}, count ${cpu.al}`);
  }

  function byPacket(transfer: Transfer): Service {
    const first = (): number =>
      memory.read32(packet(Packet.FirstSector)) + memory.read32(packet(Packet.FirstSector + 4)) * 2 ** 32;
    const run = (disk: DiskImage): DiskStatus => {
      const count = memory.read16(packet(Packet.Count));
      const address = linearOf(memory.read32(packet(Packet.Buffer)));
      if (memory.read8(packet(0)) < Packet.Size || count > MOST_SECTORS_AT_ONCE) return DiskStatus.BadCommand;
      const { status, moved } = transferSectors(board, disk, transfer, { first: first(), count, address });
      memory.write16(packet(Packet.Count), moved);
      return status;
    };
    return onDisk(transfer, run, () => ` at ${first()}, count ${memory.read16(packet(Packet.Count))}`);
  }

  function formatTrack(disk: DiskImage): DiskStatus {
    const first = disk.locate(cylinder(), cpu.dh, 1);
    if (disk.writeProtected) return DiskStatus.WriteProtected;
    if (first === undefined) return DiskStatus.SectorNotFound;
    disk.writeSectors(first, new Uint8Array(disk.geometry.sectorsPerTrack * SECTOR_BYTES).fill(FORMAT_FILLER));
    return DiskStatus.Success;
  }

  function reportGeometry({ cylinders, heads, sectorsPerTrack }: Geometry, driveCount: number): DiskStatus {
    cpu.al = 0;
    cpu.ch = cylinders - 1;
    cpu.cl = (((cylinders - 1) >> 2) & 0xc0) | sectorsPerTrack;
    cpu.dh = heads - 1;
    cpu.dl = driveCount;
    return DiskStatus.Success;
  }

  function pointAtDisketteTable(): void {
    cpu.es = segmentOf(romPointer(memory, "disketteTable"));
    cpu.di = offsetOf(romPointer(memory, "disketteTable"));
  }

  function describeHardDisk({ geometry, sectorCount }: DiskImage): DiskStatus {
    if (memory.read16(packet(0)) < DriveParameters.Size) return DiskStatus.BadCommand;
    memory.write16(packet(0), DriveParameters.Size);
    memory.write16(packet(DriveParameters.Flags), GEOMETRY_IS_VALID);
    memory.write32(packet(DriveParameters.Cylinders), geometry.cylinders);
    memory.write32(packet(DriveParameters.Heads), geometry.heads);
    memory.write32(packet(DriveParameters.SectorsPerTrack), geometry.sectorsPerTrack);
    memory.write32(packet(DriveParameters.SectorCount), sectorCount);
    memory.write32(packet(DriveParameters.SectorCount + 4), 0);
    memory.write16(packet(DriveParameters.SectorSize), SECTOR_BYTES);
    return DiskStatus.Success;
  }

  const succeed = (): DiskStatus => DiskStatus.Success;

  const common: ServiceTable = {
    0x00: onDrive("reset", succeed),
    0x01: onDrive("get status", () => (cpu.al = memory.read8(statusField()))),
    0x02: byAddress("read"),
    0x03: byAddress("write"),
    0x04: byAddress("verify"),
    0x05: onDisk("format track", formatTrack),
  };

  const diskette: ServiceTable = {
    ...common,
    0x08: onDrive("get parameters", () => {
      const type = disks.driveType(unit);
      cpu.bx = type ?? 0;
      if (!type) return reportGeometry({ cylinders: 1, heads: 1, sectorsPerTrack: 0 }, disks.disketteDriveCount);
      pointAtDisketteTable();
      return reportGeometry(DRIVE_GEOMETRY[type], disks.disketteDriveCount);
    }),
    0x15: answering("get drive type", () =>
      disks.driveType(unit) ? DriveKind.DisketteWithChangeLine : DriveKind.Absent,
    ),
    0x16: onDisk("check for swap", () => (disks.swapped.delete(unit) ? DiskStatus.Swapped : DiskStatus.Success)),
    0x17: onDisk("set diskette type", succeed),
    0x18: onDisk("set media type", ({ geometry }) => {
      if (cylinder() >= geometry.cylinders || sector() !== geometry.sectorsPerTrack) return DiskStatus.UnsupportedMedia;
      pointAtDisketteTable();
      return DiskStatus.Success;
    }),
  };

  const hardDisk: ServiceTable = {
    ...common,
    0x08: onDrive("get parameters", () => {
      const disk = disks.get(unit);
      cpu.dl = disks.hardDiskCount;
      return disk ? reportGeometry(disk.geometry, disks.hardDiskCount) : DiskStatus.BadCommand;
    }),
    0x09: onDisk("set up controller", succeed),
    0x0c: onDisk("seek", succeed),
    0x0d: onDisk("reset", succeed),
    0x10: onDisk("check ready", succeed),
    0x11: onDisk("recalibrate", succeed),
    0x14: onDisk("test controller", succeed),
    0x15: answering("get drive type", () => {
      const sectors = disks.get(unit)?.sectorCount ?? 0;
      cpu.cx = sectors >>> 16;
      cpu.dx = sectors;
      return sectors > 0 ? DriveKind.HardDisk : DriveKind.Absent;
    }),
    0x41: answering("check for extensions", () => {
      if (!disks.get(unit) || cpu.bx !== EXTENSIONS_QUERY) return undefined;
      cpu.bx = EXTENSIONS_REPLY;
      cpu.cx = PACKET_CALLS_SUPPORTED;
      return EXTENSIONS_VERSION;
    }),
    0x42: byPacket("read"),
    0x43: byPacket("write"),
    0x44: byPacket("verify"),
    0x47: onDisk("seek", succeed),
    0x48: onDisk("get extended parameters", describeHardDisk),
  };

  board.traps.on("bios.disk", () => {
    unit = cpu.dl;
    setReturnFlag(board, Flag.Interrupt, true);
    if (!serve(board, 0x13, cpu.ah, unit < FIRST_HARD_DISK ? diskette : hardDisk)) finish(DiskStatus.BadCommand);
  });
}
