import { image } from "../../../firmware/dos/image.js";
import type { Bios } from "../../bios/bios.js";
import type { VideoBios } from "../../bios/video/api.js";
import type { FarPointer } from "../../bus/address.js";
import type { Drive } from "../../drives/drive.js";
import type { Board } from "../../services/board.js";
import { labelPointer, loadFirmware } from "../../services/firmware.js";
import type { FileInspector } from "../inspector.js";
import { fileInspector } from "./files/inspector.js";
import { Strategy } from "./processes/arena.js";
import { connectStandardInput, initialise } from "./boot.js";
import { upperCase } from "./country.js";
import type { CharacterDevice } from "./console/devices.js";
import { Dispatcher } from "./dispatcher.js";
import { driveIndex } from "./files/drive-table.js";
import { faultOf } from "./errors.js";
import { Kernel } from "./kernel.js";
import { Data } from "./layout.js";
import { multiplex } from "./multiplex.js";
import type { FirstProgram } from "./processes/processes.js";
import type { ExecRefusal } from "./processes/program-loader.js";
import { formatLocation } from "./files/paths.js";
import { transferSectors } from "./files/sectors.js";
import type { StandardStreams } from "./console/streams.js";

export type { CharacterDevice, ExecRefusal };

export interface DosOptions extends StandardStreams {
  /** By upper-case letter. */
  readonly drives: Readonly<Record<string, Drive>>;
  /** Such as "C". */
  readonly currentDrive: string;
  /** The first program's environment, in order. */
  readonly environment: Readonly<Record<string, string>>;
  /** Started at boot as its own parent, and again if it ends. */
  readonly firstProgram: FirstProgram;
  /** Whether C800h to DFFFh is offered as upper memory blocks. */
  readonly upperMemory: boolean;
}

/** The chain of memory control blocks. Segments are those of a block's data, and sizes are in paragraphs. */
export interface DosMemory {
  /** Undefined if nothing fits. The owner defaults to the running program, and the strategy to that of 58h. */
  allocate(paragraphs: number, owner?: number, strategy?: number): number | undefined;
  /** False if there is no such block. */
  free(segment: number): boolean;
  /** Returns the block's new size, which is the most it can have if that is less than was asked. */
  resize(segment: number, paragraphs: number): number;
  largestFree(strategy?: number): number;
}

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

  drive(letter: string): Drive | undefined;
  /** Adds, replaces or removes a drive, before or after boot. */
  mount(letter: string, drive: Drive | undefined): void;
  /** Makes the inherited handle 0 a file that starts with what `stdin` brings next, or the console, as it is at first. */
  redirectStdin(redirected: boolean): void;
  /** To be called before boot. */
  addDevice(device: CharacterDevice): void;
  /** Runs at every boot, once DOS has set its vectors and before the first program: the time for drivers to hook. */
  onBoot(listener: () => void): void;
  /** Runs when a program ends, before its memory is freed. */
  onProgramEnd(listener: (psp: number, staysResident: boolean) => void): void;
  /** Stamps and closes the files that programs have left open, for when the machine is discarded. */
  closeFiles(): void;
}

export function installDos(board: Board, bios: Bios, videoBios: VideoBios, options: DosOptions): Dos {
  const kernel = new Kernel(board, bios, videoBios, options);
  const { cpu, drives, store } = kernel;
  const state = board.states.keep("dos", { booted: false });
  const bootListeners: (() => void)[] = [];
  for (const [letter, drive] of Object.entries(options.drives)) drives.set(driveIndex(letter), drive);

  loadFirmware(board.memory, image);
  new Dispatcher(kernel).connect();
  board.traps.on("dos.multiplex", () => multiplex(kernel));
  board.traps.on("dos.readSectors", () => transferSectors(kernel, "read"));
  board.traps.on("dos.writeSectors", () => transferSectors(kernel, "write"));
  board.traps.on("dos.upperCase", () => void (cpu.al = cpu.al < 0x80 ? cpu.al : upperCase(cpu.al)));
  board.traps.on("dos.boot", () => {
    initialise(kernel, options);
    state.booted = true;
    for (const listener of bootListeners) listener();
    kernel.console.reset();
    kernel.processes.startFirst();
  });

  return {
    bootEntry: labelPointer(board.memory, image, "boot"),
    memory: hostMemoryCalls(kernel),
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
    drive: (letter) => drives.find(driveIndex(letter)),
    mount(letter, drive) {
      const index = driveIndex(letter);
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
    onBoot: (listener) => void bootListeners.push(listener),
    onProgramEnd: (listener) => void kernel.processes.endListeners.push(listener),
    closeFiles: () => store.closeAll(),
  };
}

function hostMemoryCalls({ arena, variables }: Kernel): DosMemory {
  /** Reaches upper memory even while it is unlinked, and gives `otherwise` if a program has broken the chain. */
  function attempt<Result>(strategy: number, work: () => Result, otherwise: Result): Result {
    const mustLink = strategy & (Strategy.UpperOnly | Strategy.UpperFirst) && arena.hasUpper && !arena.upperLinked;
    if (mustLink) arena.linkUpper(true);
    try {
      return work();
    } catch (error) {
      faultOf(error);
      return otherwise;
    } finally {
      if (mustLink) arena.linkUpper(false);
    }
  }
  const usual = (): number => (arena.upperLinked ? 0xff : Strategy.FitMask) & variables.byte(Data.Strategy);
  return {
    allocate: (paragraphs, owner = variables.psp, strategy = usual()) =>
      attempt(strategy, () => arena.allocate(paragraphs, owner, strategy), undefined),
    free: (segment) => arena.free(segment),
    resize: (segment, paragraphs) => attempt(0, () => arena.resize(segment, paragraphs), 0),
    largestFree: (strategy = usual()) => attempt(strategy, () => arena.largestFree(strategy), 0),
  };
}
