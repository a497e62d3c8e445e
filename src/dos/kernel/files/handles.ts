import { farPointer, linear, linearOf, offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import type { Arena } from "../processes/arena.js";
import { DosError, Fault } from "../errors.js";
import type { FileStore } from "./file-store.js";
import { Mode, OpenFile } from "./file-table.js";
import { Data, FILE_COUNT, Psp } from "../layout.js";
import type { Locks } from "./locks.js";
import type { Variables } from "../variables.js";

export const enum Handle {
  Input = 0,
  Output = 1,
  Error = 2,
  Auxiliary = 3,
  Printer = 4,
}

export const USUAL_HANDLE_COUNT = 20;
const CLOSED = 0xff;
const ERROR_MARKS = 32;

/** The running program's job file table, whose entries index the system file table. */
export class Handles {
  readonly files: readonly OpenFile[];

  constructor(
    private readonly memory: Memory,
    private readonly variables: Variables,
    private readonly store: FileStore,
    private readonly locks: Locks,
  ) {
    this.files = Array.from({ length: FILE_COUNT }, (_, index) => new OpenFile(memory, index));
  }

  get count(): number {
    return this.memory.read16(this.variables.inPsp(Psp.HandleCount));
  }

  find(handle: number): OpenFile | undefined {
    const file = handle < this.count ? this.files.at(this.memory.read8(linearOf(this.slot(handle)))) : undefined;
    return file?.references ? file : undefined;
  }

  get(handle: number): OpenFile {
    const file = this.find(handle);
    if (!file) throw new DosError(Fault.InvalidHandle);
    return file;
  }

  slot(handle: number): FarPointer {
    const table = this.memory.read32(this.variables.inPsp(Psp.HandlesPointer));
    return farPointer(segmentOf(table), offsetOf(table) + handle);
  }

  freeHandle(): number {
    const { count } = this;
    for (let handle = 0; handle < count; handle++) {
      if (this.memory.read8(linearOf(this.slot(handle))) === CLOSED) return handle;
    }
    throw new DosError(Fault.TooManyOpenFiles);
  }

  freeFile(): OpenFile {
    const file = this.files.find(({ references }) => references === 0);
    if (!file) throw new DosError(Fault.TooManyOpenFiles);
    return file;
  }

  attach(handle: number, file: OpenFile, isStandardError = false): void {
    this.memory.write8(linearOf(this.slot(handle)), file.index);
    file.references++;
    if (handle >= ERROR_MARKS) return;
    const marks = this.variables.inPsp(Psp.ErrorHandles);
    this.memory.write32(marks, (this.memory.read32(marks) & ~(1 << handle)) | (Number(isStandardError) << handle));
  }

  /** Handles 0 to 2 share one entry for CON, as programs expect, so the handle itself has to carry this. */
  isStandardError(handle: number): boolean {
    return handle < ERROR_MARKS && ((this.memory.read32(this.variables.inPsp(Psp.ErrorHandles)) >> handle) & 1) !== 0;
  }

  duplicate(handle: number, copy: number): void {
    const file = this.get(handle);
    if (copy >= this.count) throw new DosError(Fault.InvalidHandle);
    if (copy === handle) return;
    if (this.find(copy)) this.close(copy);
    this.attach(copy, file, this.isStandardError(handle));
  }

  close(handle: number): void {
    const file = this.get(handle);
    this.memory.write8(linearOf(this.slot(handle)), CLOSED);
    if (--file.references > 0) return this.store.flush(file.index);
    this.locks.release(file.index);
    this.store.close(file.index);
  }

  closeAll(): void {
    for (let handle = this.count - 1; handle >= 0; handle--) if (this.find(handle)) this.close(handle);
  }

  /** Gives a new PSP a table of its own, with no handle open. */
  createTable(psp: number): void {
    this.memory.fill(linear(psp, Psp.Handles), USUAL_HANDLE_COUNT, CLOSED);
    this.setTable(psp, farPointer(psp, Psp.Handles), USUAL_HANDLE_COUNT);
  }

  /** Passes the running program's first twenty handles on to a child. */
  bequeath(child: number): void {
    const { memory } = this;
    for (let handle = 0; handle < USUAL_HANDLE_COUNT; handle++) {
      const file = this.find(handle);
      if (!file || file.mode & Mode.NoInherit) continue;
      memory.write8(linear(child, Psp.Handles + handle), file.index);
      file.references++;
    }
    memory.write32(linear(child, Psp.ErrorHandles), memory.read32(this.variables.inPsp(Psp.ErrorHandles)));
  }

  /** A table of more than twenty handles takes a block of the program's memory. */
  resizeTable(wanted: number, arena: Arena): void {
    const { memory, variables } = this;
    const { psp } = variables;
    const count = Math.max(wanted, USUAL_HANDLE_COUNT);
    if (count === this.count) return;
    const old = this.slot(0);
    const entries = memory.readBytes(linearOf(old), this.count);
    if (entries.subarray(count).some((entry) => entry !== CLOSED)) throw new DosError(Fault.TooManyOpenFiles);
    let table = farPointer(psp, Psp.Handles);
    if (count > USUAL_HANDLE_COUNT) {
      const segment = arena.allocate(Math.ceil(count / 16), psp, variables.byte(Data.Strategy));
      if (segment === undefined) throw new DosError(Fault.NoMemory);
      table = farPointer(segment, 0);
    }
    memory.fill(linearOf(table), count, CLOSED);
    memory.writeBytes(linearOf(table), entries.subarray(0, count));
    if (offsetOf(old) === 0) arena.free(segmentOf(old));
    this.setTable(psp, table, count);
  }

  private setTable(psp: number, table: FarPointer, count: number): void {
    this.memory.write16(linear(psp, Psp.HandleCount), count);
    this.memory.write32(linear(psp, Psp.HandlesPointer), table);
  }
}
