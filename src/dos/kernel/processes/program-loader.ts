import { encodeCp437 } from "../../../base/cp437.js";
import { farPointer, linear, PARAGRAPH_SIZE, SEGMENT_SIZE, type FarPointer } from "../../../bus/address.js";
import type { Bus } from "../../../bus/bus.js";
import { wordAt } from "../../../base/binary.js";
import { splitName } from "../../../drives/names.js";
import { ExecutableError, parseExecutable, type Executable, type MzProgram } from "../../../loader/executable.js";
import { DosError, Fault } from "../errors.js";
import { BYTES_PER_TICK } from "../files/file-store.js";
import type { Variables } from "../variables.js";
import type { Arena } from "./arena.js";
import { Data, Psp } from "../layout.js";
import { formatLocation, isDirectory, nameOf, type Paths, type Target } from "../files/paths.js";

/** Why EXEC would not load a file that exists. */
export interface ExecRefusal {
  /** Such as "C:\GAME.EXE". */
  readonly path: string;
  /** One line that names the file and the cause. */
  readonly message: string;
}

/** A program in memory, whose PSP has yet to be filled. */
export interface LoadedProgram {
  readonly psp: number;
  readonly memoryEnd: number;
  readonly environment: number;
  readonly entry: FarPointer;
  readonly stack: FarPointer;
}

/** No more of a file than this can matter: the largest header and a megabyte of image. */
export const MOST_PROGRAM_BYTES = 2 << 20;
const LARGEST_ENVIRONMENT = 0x8000;
const ALL_MEMORY = 0xffff;
const COM_ENTRY = 0x100;

/** Brings programs and overlays into memory. */
export class ProgramLoader {
  lastRefusal: ExecRefusal | undefined;

  constructor(
    private readonly bus: Pick<Bus, "memory" | "clock">,
    private readonly variables: Variables,
    private readonly paths: Paths,
    private readonly arena: Arena,
  ) {}

  /** The strings of an environment, up to and with the empty one that ends them. */
  readEnvironment(segment: number): Uint8Array {
    if (segment === 0) return new Uint8Array(2);
    const bytes = this.bus.memory.readBytes(linear(segment, 0), LARGEST_ENVIRONMENT);
    for (let end = 0; end < bytes.length - 1; end++) if (wordAt(bytes, end) === 0) return bytes.subarray(0, end + 2);
    throw new DosError(Fault.BadEnvironment);
  }

  load(name: string, variables: Uint8Array): LoadedProgram {
    const { arena } = this;
    const { target, program } = this.read(name);
    // The count of strings that follow the variables, then the program's own path.
    const strings = Uint8Array.of(...variables, 1, 0, ...encodeCp437(formatLocation(target)), 0);
    const environment = this.allocate(paragraphsFor(strings.length));
    const block = environment === undefined ? undefined : this.allocateProgram(program);
    if (environment === undefined || !block) {
      if (environment !== undefined) arena.free(environment);
      const path = formatLocation(target);
      this.lastRefusal = { path, message: `${path} needs more conventional memory than is free` };
      throw new DosError(Fault.NoMemory);
    }
    const [psp, memoryEnd] = block;
    this.bus.memory.writeBytes(linear(environment, 0), strings);
    arena.setOwner(environment, psp);
    arena.setOwner(psp, psp);
    arena.setName(psp, splitName(nameOf(target))[0]);
    return { psp, memoryEnd, environment, ...this.placeProgram(program, psp, memoryEnd) };
  }

  loadOverlay(name: string, segment: number, relocation: number): void {
    this.place(this.read(name).program, segment, relocation);
  }

  private read(name: string): { target: Target; program: Executable } {
    const { paths, bus } = this;
    this.lastRefusal = undefined;
    const target = paths.resolve(name);
    if (target.device) throw new DosError(Fault.FileNotFound);
    if (isDirectory(paths.require(target))) throw new DosError(Fault.AccessDenied);
    const path = formatLocation(target);
    try {
      const program = parseExecutable(paths.readStart(target, MOST_PROGRAM_BYTES), path);
      bus.clock.charge(program.image.length / BYTES_PER_TICK);
      return { target, program };
    } catch (error) {
      if (!(error instanceof ExecutableError)) throw error;
      this.lastRefusal = { path, message: error.message };
      throw new DosError(Fault.BadFormat);
    }
  }

  private allocateProgram(program: Executable): [first: number, end: number] | undefined {
    const { arena, variables } = this;
    const [least, most] = memoryWanted(program);
    const largest = arena.largestByRegion(variables.byte(Data.Strategy)).find((size) => size >= least);
    if (largest === undefined) return undefined;
    const size = Math.min(largest, most);
    const first = this.allocate(size);
    return first === undefined ? undefined : [first, first + size];
  }

  private allocate(paragraphs: number): number | undefined {
    const { arena, variables } = this;
    return arena.allocate(paragraphs, variables.psp, variables.byte(Data.Strategy));
  }

  private placeProgram(program: Executable, psp: number, end: number): Pick<LoadedProgram, "entry" | "stack"> {
    const high = program.kind === "mz" && loadsHigh(program);
    const segment = high ? end - program.imageParagraphs : psp + Psp.Paragraphs;
    this.place(program, segment, segment);
    if (program.kind === "mz") {
      return {
        entry: farPointer(segment + program.cs, program.ip),
        stack: farPointer(segment + program.ss, program.sp),
      };
    }
    // A near return goes to the INT 20h at the start of the PSP.
    const top = Math.min((end - psp) * PARAGRAPH_SIZE, SEGMENT_SIZE) - 2;
    this.bus.memory.write16(linear(psp, top), 0);
    return { entry: farPointer(psp, COM_ENTRY), stack: farPointer(psp, top) };
  }

  private place(program: Executable, segment: number, relocation: number): void {
    const { memory } = this.bus;
    memory.writeBytes(linear(segment, 0), program.image);
    if (program.kind === "com") return;
    for (const fixup of program.relocations) {
      const address = linear(segment + fixup.segment, fixup.offset);
      memory.write16(address, memory.read16(address) + relocation);
    }
  }
}

function paragraphsFor(bytes: number): number {
  return Math.ceil(bytes / PARAGRAPH_SIZE);
}

function loadsHigh({ minimumExtra, maximumExtra }: MzProgram): boolean {
  return minimumExtra === 0 && maximumExtra === 0;
}

/** In paragraphs, with the PSP. */
function memoryWanted(program: Executable): [least: number, most: number] {
  if (program.kind === "com") return [Psp.Paragraphs + paragraphsFor(program.image.length + 2), ALL_MEMORY];
  const image = Psp.Paragraphs + program.imageParagraphs;
  const most = loadsHigh(program) ? ALL_MEMORY : image + Math.max(program.minimumExtra, program.maximumExtra);
  return [image + program.minimumExtra, most];
}
