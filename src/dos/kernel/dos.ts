import type { FarPointer } from "../../bus/address.js";
import type { Drive } from "../../drives/drive.js";
import type { Board } from "../../services/board.js";
import type { InputSource, StandardStreams } from "./streams.js";

export interface DosOptions extends StandardStreams {
  /** By upper-case letter. */
  readonly drives: Readonly<Record<string, Drive>>;
  /** Such as "C". */
  readonly currentDrive: string;
  /** The first program's environment, in order. */
  readonly environment: Readonly<Record<string, string>>;
  /** Started at boot as its own parent, and again if it ends. The tail is as in a PSP, such as " /P". */
  readonly firstProgram: { readonly path: string; readonly tail: string };
  /** Whether C800h to DFFFh is offered as upper memory blocks. */
  readonly upperMemory: boolean;
}

/** A driver that programs find by name. It reads as empty, accepts every write and is always ready. */
export interface CharacterDevice {
  /** Such as "EMMXXXX0". */
  readonly name: string;
  /** The header's attribute word, such as C000h. */
  readonly attributes: number;
}

/** Why EXEC would not load a file that exists. */
export interface ExecRefusal {
  /** Such as "C:\GAME.EXE". */
  readonly path: string;
  /** One line that names the file and the cause. */
  readonly message: string;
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

  drive(letter: string): Drive | undefined;
  /** Adds, replaces or removes a drive, before or after boot. */
  mount(letter: string, drive: Drive | undefined): void;
  /** Makes the inherited handle 0 another stream, or the console. */
  setStdin(source: InputSource | undefined): void;
  /** To be called before boot. */
  addDevice(device: CharacterDevice): void;
  /** Runs at every boot, once DOS has set its vectors and before the first program: the time for drivers to hook. */
  onBoot(listener: () => void): void;
  /** Runs when a program ends, before its memory is freed. */
  onProgramEnd(listener: (psp: number, staysResident: boolean) => void): void;
  /** Stamps and closes the files that programs have left open, for when the machine is discarded. */
  closeFiles(): void;
}

export declare function installDos(board: Board, bios: unknown, videoBios: unknown, options: DosOptions): Dos;
