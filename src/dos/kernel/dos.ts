import { image } from "../../../firmware/dos/image.js";
import type { Bios } from "../../bios/bios.js";
import type { VideoBios } from "../../bios/video/api.js";
import type { FarPointer } from "../../bus/address.js";
import type { Drive } from "../../drives/drive.js";
import type { Board } from "../../services/board.js";
import { labelPointer, loadFirmware } from "../../services/firmware.js";
import type { FileInspector } from "../inspector.js";
import { fileInspector } from "./files/inspector.js";
import { connectStandardInput, initialise } from "./boot.js";
import { upperCase } from "./country.js";
import type { CharacterDevice } from "./devices/chain.js";
import { Dispatcher } from "./dispatcher.js";
import type { DosOptions } from "./options.js";
import { dosMemory, type DosMemory } from "./processes/dos-memory.js";
import { driveNumber } from "../drive-letters.js";
import { Signal } from "../../base/events.js";
import { Kernel } from "./kernel.js";
import { multiplex } from "./functions/multiplex.js";
import type { ExecRefusal } from "./processes/program-loader.js";
import { formatLocation } from "./files/paths.js";
import { transferSectors } from "./functions/sectors.js";

export type { CharacterDevice, DosMemory, DosOptions, ExecRefusal };

export interface Dos {
  /** Where the BIOS jumps, after its self test, to start this DOS. */
  readonly bootEntry: FarPointer;
  /** Usable once DOS has booted. */
  readonly memory: DosMemory;
  /** The segment of the running program's PSP. */
  readonly currentPsp: number;
  /** Set or cleared by every EXEC. */
  readonly lastRefusal: ExecRefusal | undefined;
  /** True while DOS is passing a character of its console output, already sent to the host, to a hooked INT 10h. */
  readonly printing: boolean;
  /** The paths of the open files that a restore did not find as they were saved. */
  readonly alteredFiles: readonly string[];
  readonly inspector: FileInspector;
  /** Told at every boot, once DOS has set its vectors and before the first program: the time for drivers to hook. */
  readonly booted: Signal;

  drive(letter: string): Drive | undefined;
  /** Adds, replaces or removes a drive, before or after boot. */
  mount(letter: string, drive: Drive | undefined): void;
  /** Makes the inherited handle 0 a file that starts with what `stdin` brings next, or the console, as it is at first. */
  redirectStdin(redirected: boolean): void;
  /** To be called before boot. */
  addDevice(device: CharacterDevice): void;
  /** Stamps and closes the files that programs have left open, for when the machine is discarded. */
  closeFiles(): void;
}

export function installDos(board: Board, bios: Bios, videoBios: VideoBios, options: DosOptions): Dos {
  const kernel = new Kernel(board, bios, videoBios, options);
  const { cpu, drives, store } = kernel;
  const state = board.states.keep("dos", { booted: false });
  const booted = new Signal();
  for (const [letter, drive] of Object.entries(options.drives)) drives.set(driveNumber(letter), drive);

  loadFirmware(board.memory, image);
  new Dispatcher(kernel).connect();
  board.traps.on("dos.multiplex", () => multiplex(kernel));
  board.traps.on("dos.readSectors", () => transferSectors(kernel, "read"));
  board.traps.on("dos.writeSectors", () => transferSectors(kernel, "write"));
  board.traps.on("dos.upperCase", () => void (cpu.al = cpu.al < 0x80 ? cpu.al : upperCase(cpu.al)));
  board.traps.on("dos.boot", () => {
    initialise(kernel, options);
    state.booted = true;
    booted.emit();
    kernel.console.reset();
    kernel.processes.startFirst();
  });

  return {
    bootEntry: labelPointer(board.memory, image, "boot"),
    memory: dosMemory(kernel.arena, kernel.variables),
    get currentPsp() {
      return kernel.variables.psp;
    },
    inspector: fileInspector(kernel.paths, kernel.identities, kernel.handles),
    get lastRefusal() {
      return kernel.loader.lastRefusal;
    },
    get printing() {
      return kernel.console.printing;
    },
    get alteredFiles() {
      return store.altered.map(formatLocation);
    },
    drive: (letter) => drives.find(driveNumber(letter)),
    mount(letter, drive) {
      const index = driveNumber(letter);
      store.closeAll(index);
      store.noteUpheaval();
      drives.set(index, drive);
      if (state.booted) drives.describe(index);
    },
    redirectStdin(redirected) {
      kernel.pipe.connect(redirected);
      if (state.booted) connectStandardInput(kernel);
    },
    addDevice: (device) => kernel.devices.add(device),
    booted,
    closeFiles: () => store.closeAll(),
  };
}
