import { Signal } from "../base/events.js";
import { image } from "../../firmware/bios/image.js";
import { hex } from "../base/numbers.js";
import { farPointer, offsetOf, segmentOf, type FarPointer } from "../bus/address.js";
import { Flag } from "../cpu/cpu.js";
import type { Chipset } from "../devices/chipset.js";
import { PicPort } from "../devices/pic.js";
import { Cmos, type Rtc } from "../devices/rtc.js";
import { wordAt } from "../base/binary.js";
import { BOOT_SIGNATURE, BootField } from "../drives/fat/layout.js";
import type { DiskImage } from "../loader/disk-image.js";
import type { Board } from "../services/board.js";
import { loadFirmware } from "../services/firmware.js";
import { watchForCrashes } from "./crash-watch.js";
import { Bda } from "./data-area.js";
import { installDiskServices } from "./disk/disk-services.js";
import { Disks, FIRST_HARD_DISK } from "./disk/disks.js";
import { KeyBuffer } from "./key-buffer.js";
import { installKeyboardInterrupt } from "./keyboard-interrupt.js";
import { installKeyboardServices } from "./keyboard-services.js";
import { installPrinterServices, installSerialServices } from "./port-services.js";
import { CONVENTIONAL_KILOBYTES, runSelfTest } from "./post.js";
import { jumpTo, romAddress, romPointer } from "./rom.js";
import { installSystemServices } from "./system-services.js";
import { installTimeServices } from "./time-services.js";
import { Waits } from "./waits.js";

/** Values of `Cmos.ShutdownCode`: how to go on, through `Bda.ResumePointer`, after a reset that a program asked for. */
const enum Shutdown {
  JumpAfterEoi = 0x05,
  Jump = 0x0a,
  InterruptReturn = 0x0b,
  FarReturn = 0x0c,
}

const BOOT_SECTOR = 0x7c00;
const END_OF_INTERRUPT = 0x20;
/** The model byte of an XT; then its model, submodel and revision as INT 15h gives them. */
const XT_MODEL = 0xfb;
const XT_CONFIGURATION = [XT_MODEL, 0, 1];

export class Bios {
  readonly keyBuffer: KeyBuffer;
  readonly rtc: Rtc;
  /** The host boot hook: where INT 19h jumps instead of reading a boot sector. */
  bootEntry: FarPointer | undefined;
  /** The unit that INT 19h tries before drive A: and the first hard disk. */
  bootUnit: number | undefined;
  /** Told when INT 19h finds nothing to boot, or a boot sector gives up. The guest waits for a key and tries again. */
  readonly bootFailed = new Signal();
  /** Told when the guest restarts the machine, before the self test runs. */
  readonly rebooted = new Signal();
  /** Told when the guest is stuck on an instruction whose fault no program handles. */
  readonly crashed = new Signal<[cause: string]>();

  private readonly disks = new Disks();
  private readonly waits: Waits;
  private readonly posted = new Signal();

  constructor(
    private readonly board: Board,
    private readonly chipset: Chipset,
  ) {
    const { memory, traps } = board;
    this.rtc = chipset.rtc;
    this.keyBuffer = new KeyBuffer(memory);
    this.waits = new Waits(board, chipset.rtc);
    board.states.add("bios.disks", this.disks);
    loadFirmware(memory, image);
    if (!chipset.lines.hasExtendedMemory) {
      memory.loadRom(romAddress(memory, "model"), Uint8Array.of(XT_MODEL));
      memory.loadRom(romAddress(memory, "configuration") + 2, Uint8Array.from(XT_CONFIGURATION));
    }

    traps.on("bios.post", () => this.afterReset());
    traps.on("bios.boot", () => this.boot());
    traps.on("bios.bootFailed", () => this.bootFailed.emit());
    watchForCrashes(board, (cause) => this.crashed.emit(cause));
    installKeyboardInterrupt(board, this.keyBuffer);
    installKeyboardServices(board, this.keyBuffer, chipset.keyboard);
    installTimeServices(board, chipset.rtc);
    installSystemServices(board, chipset, this.waits);
    installDiskServices(board, this.disks);
    installSerialServices(board);
    installPrinterServices(board);
  }

  /** Runs at the end of every self test, in order of registration: the time to set vectors and data. */
  onPost(listener: () => void): void {
    this.posted.listen(listener);
  }

  /** Units 0 and 1 are diskettes, which may be swapped or taken out at any time; 80h to 83h are hard disks. */
  attachDisk(unit: number, disk: DiskImage | undefined): void {
    this.disks.attach(unit, disk);
  }

  /** Reports a drive B: from the next self-test on, with or without a diskette in it. */
  fitSecondDisketteDrive(): void {
    this.disks.secondDriveFitted = true;
  }

  disk(unit: number): DiskImage | undefined {
    return this.disks.get(unit);
  }

  /** Runs the self test now, and leaves the CPU about to boot. */
  powerOn(): void {
    const { cpu, tasks } = this.board;
    cpu.reset();
    tasks.abandon();
    this.waits.cancelDelay();
    this.disks.swapped.clear();
    runSelfTest(this.board, this.chipset, this.disks);
    this.startAt(romPointer(this.board.memory, "start"));
    this.posted.emit();
  }

  private afterReset(): void {
    const { cpu, memory, ports, trace } = this.board;
    const code = this.rtc.read(Cmos.ShutdownCode);
    const resume = memory.read32(Bda.ResumePointer);
    this.rtc.write(Cmos.ShutdownCode, 0);
    if (code === Shutdown.JumpAfterEoi) ports.write8(PicPort.Master, END_OF_INTERRUPT);
    if (code === Shutdown.JumpAfterEoi || code === Shutdown.Jump) return this.startAt(resume);
    if (code === Shutdown.InterruptReturn || code === Shutdown.FarReturn) {
      cpu.ss = segmentOf(resume);
      cpu.sp = offsetOf(resume);
      return jumpTo(cpu, romPointer(memory, code === Shutdown.FarReturn ? "resumeFar" : "ignore"));
    }

    trace.line("reboot");
    this.rebooted.emit();
    const resetFlag = memory.read16(Bda.ResetFlag);
    memory.fill(0, CONVENTIONAL_KILOBYTES * 1024, 0);
    memory.write16(Bda.ResetFlag, resetFlag);
    this.powerOn();
  }

  private boot(): void {
    const { cpu, memory, trace } = this.board;
    if (this.bootEntry !== undefined) return this.startAt(this.bootEntry, Flag.Interrupt);
    for (const unit of [this.bootUnit ?? 0, 0, FIRST_HARD_DISK]) {
      const sector = this.disks.get(unit)?.readSectors(0, 1);
      // Diskettes from before DOS 2 have no signature, so IBM's BIOS asks only hard disks for one.
      const signed = sector && wordAt(sector, BootField.Signature) === BOOT_SIGNATURE;
      if (!sector || !(signed || (unit < FIRST_HARD_DISK && sector.some((byte) => byte !== sector[0])))) continue;
      trace.line(`INT 19h boot unit ${hex(unit, 2)}h`);
      memory.writeBytes(BOOT_SECTOR, sector);
      cpu.dx = unit;
      return this.startAt(farPointer(0, BOOT_SECTOR), Flag.Interrupt);
    }
  }

  /** Jumps with a stack just below the boot sector. */
  private startAt(entry: FarPointer, flags = 0): void {
    const { cpu } = this.board;
    Object.assign(cpu, { ds: 0, es: 0, ss: 0, sp: BOOT_SECTOR, flags });
    jumpTo(cpu, entry);
  }
}

export function installBios(board: Board, chipset: Chipset): Bios {
  return new Bios(board, chipset);
}
