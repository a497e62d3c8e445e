import { image } from "../../../firmware/xms/image.js";
import { linear, linearOf } from "../../bus/address.js";
import { Layout } from "../../bus/memory.js";
import { Flag } from "../../cpu/cpu.js";
import type { Board } from "../../services/board.js";
import { labelOffset, labelPointer, loadFirmware } from "../../services/firmware.js";
import { InterruptHook } from "../../services/hook.js";
import { setReturnFlag, type Service, type ServiceTable } from "../../services/interrupts.js";
import type { DosMemory } from "../kernel/dos.js";
import { ExtendedMemory, KILOBYTE, XmsStatus } from "./extended-memory.js";
import { BYTES_PER_TICK, ensure, serveRequest } from "./status.js";

export interface Xms {
  /** Whether `hook` has been called on a CPU that can address extended memory. */
  readonly present: boolean;
  /** The same blocks and handles that guests use. A refusal throws `ManagerError`. */
  readonly blocks: ExtendedMemory;
  /** Frees everything and takes INT 2Fh and 15h. To be called once DOS has set its vectors. */
  hook(): void;
}

const VERSION = 0x0300;
const REVISION = 0x0301;
const INSTALLED = 0x80;
const MEGABYTE = 0x10_0000;
const REAL_MODE_END = 0x10_fff0;
const OWNED_BY_DOS = 8;
const UPPER_MEMORY_ONLY = 0x40;

/** Offsets in the record that function 0Bh takes. Each side is a handle and then an offset or far pointer. */
const enum Move {
  Length = 0,
  Source = 4,
  Target = 10,
}

/** One side of a move. */
interface Place {
  read(): Uint8Array;
  write(bytes: Uint8Array): void;
}

class XmsDriver implements Xms {
  readonly blocks: ExtendedMemory;
  private readonly state: { present: boolean; hmaTaken: boolean; globalA20: boolean; a20Count: number; umbs: number[] };
  private readonly multiplexHook: InterruptHook;
  private readonly systemHook: InterruptHook;
  private table: ServiceTable | undefined;

  constructor(
    private readonly board: Board,
    private readonly dos: { readonly memory: DosMemory } | undefined,
  ) {
    this.blocks = new ExtendedMemory(board);
    this.state = board.states.keep("xms", { present: false, hmaTaken: false, globalA20: false, a20Count: 0, umbs: [] });
    this.multiplexHook = new InterruptHook(board, "xms.int2f", 0x2f, labelPointer(board.memory, image, "multiplex"));
    this.systemHook = new InterruptHook(board, "xms.int15", 0x15, labelPointer(board.memory, image, "system"));
    loadFirmware(board.memory, image);
    board.traps.on("xms.control", () => this.serve());
    board.traps.on("xms.multiplex", () => this.serveMultiplex());
    board.traps.on("xms.system", () => this.serveSystem());
  }

  get present(): boolean {
    return this.state.present;
  }

  hook(): void {
    if (this.board.cpu.model === "8086" || this.board.cpu.model === "186") return;
    Object.assign(this.state, { present: true, hmaTaken: false, globalA20: false, a20Count: 0, umbs: [] });
    this.blocks.freeAll();
    this.multiplexHook.install();
    this.systemHook.install();
  }

  private serveMultiplex(): void {
    const { cpu } = this.board;
    if (cpu.ax === 0x4300) cpu.al = INSTALLED;
    else if (cpu.ax === 0x4310)
      Object.assign(cpu, { es: image.segment, bx: labelOffset(this.board.memory, image, "control") });
    else this.multiplexHook.passOn();
  }

  /** The BIOS must not offer the same memory a second time. */
  private serveSystem(): void {
    const { cpu } = this.board;
    if (cpu.ah === 0x88) cpu.ax = 0;
    else if (cpu.ax === 0xe801) cpu.ax = cpu.bx = cpu.cx = cpu.dx = 0;
    else return this.systemHook.passOn();
    setReturnFlag(this.board, Flag.Carry, false);
  }

  private serve(): void {
    const status = serveRequest(this.board, "XMS", (this.table ??= this.createTable()), XmsStatus.NotImplemented);
    if (status) Object.assign(this.board.cpu, { ax: 0, bl: status });
  }

  private createTable(): ServiceTable {
    const { blocks, state } = this;
    const { cpu, memory } = this.board;
    const query = (name: string, run: () => unknown): Service => ({ name, run });
    const returning = (name: string, results: () => object): Service =>
      query(name, () => Object.assign(cpu, results(), { ax: 1 }));
    const action = (name: string, run: () => void): Service =>
      returning(name, () => {
        run();
        return { bl: 0 };
      });
    const wide: ServiceTable = {
      0x88: query("query any free memory", () => {
        const bl = blocks.freeKilobytes > 0 ? 0 : XmsStatus.OutOfMemory;
        Object.assign(cpu, {
          eax: blocks.largestFreeKilobytes,
          edx: blocks.freeKilobytes,
          ecx: Layout.RamSize - 1,
          bl,
        });
      }),
      0x89: action("allocate any block", () => this.allocate(cpu.edx)),
      0x8e: returning("get extended handle information", () => {
        const { locks, size } = blocks.block(cpu.dx);
        return { bh: locks, cx: blocks.freeHandles, edx: size / KILOBYTE };
      }),
      0x8f: action("resize any block", () => blocks.resize(cpu.dx, cpu.ebx)),
    };
    return {
      0x00: query("get version", () => Object.assign(cpu, { ax: VERSION, bx: REVISION, dx: 1 })),
      0x01: action("request HMA", () => this.setHmaTaken(true, XmsStatus.HmaInUse)),
      0x02: action("release HMA", () => this.setHmaTaken(false, XmsStatus.HmaNotAllocated)),
      0x03: action("global enable A20", () => this.setGlobalA20(true)),
      0x04: action("global disable A20", () => this.setGlobalA20(false)),
      0x05: action("local enable A20", () => this.countA20(1)),
      0x06: action("local disable A20", () => this.countA20(-1)),
      0x07: query("query A20", () => Object.assign(cpu, { ax: Number(memory.a20), bl: 0 })),
      0x08: query("query free memory", () => {
        Object.assign(cpu, { ax: blocks.largestFreeKilobytes, dx: blocks.freeKilobytes, bl: 0 });
        ensure(cpu.dx > 0, XmsStatus.OutOfMemory);
      }),
      0x09: action("allocate block", () => this.allocate(cpu.dx)),
      0x0a: action("free block", () => blocks.free(cpu.dx)),
      0x0b: action("move", () => this.move(linear(cpu.ds, cpu.si))),
      0x0c: returning("lock block", () => {
        const address = blocks.lock(cpu.dx);
        return { dx: address >>> 16, bx: address };
      }),
      0x0d: action("unlock block", () => blocks.unlock(cpu.dx)),
      0x0e: returning("get handle information", () => {
        const { locks, size } = blocks.block(cpu.dx);
        return { bh: locks, bl: blocks.freeHandles, dx: size / KILOBYTE };
      }),
      0x0f: action("resize block", () => blocks.resize(cpu.dx, cpu.bx)),
      0x10: returning("request UMB", () => ({ bx: this.requestUmb(cpu.dx) })),
      0x11: action("release UMB", () => {
        this.upperMemoryHolding(cpu.dx).free(cpu.dx);
        state.umbs = state.umbs.filter((segment) => segment !== cpu.dx);
      }),
      0x12: action("resize UMB", () => {
        const size = this.upperMemoryHolding(cpu.dx).resize(cpu.dx, cpu.bx);
        if (size < cpu.bx) cpu.dx = size;
        ensure(size >= cpu.bx, XmsStatus.SmallerUmb);
      }),
      ...(cpu.model === "386" && wide),
    };
  }

  private allocate(kilobytes: number): void {
    const { cpu } = this.board;
    // A refusal leaves the null handle.
    cpu.dx = 0;
    cpu.dx = this.blocks.allocate(kilobytes);
  }

  private setHmaTaken(taken: boolean, statusIfAlready: XmsStatus): void {
    ensure(this.state.hmaTaken !== taken, statusIfAlready);
    this.state.hmaTaken = taken;
  }

  /** The global switch counts as one local user. */
  private setGlobalA20(enabled: boolean): void {
    const change = Number(enabled) - Number(this.state.globalA20);
    this.state.globalA20 = enabled;
    this.countA20(change);
    ensure(this.board.memory.a20 === enabled, XmsStatus.A20StillEnabled);
  }

  private countA20(change: number): void {
    this.state.a20Count = Math.max(0, this.state.a20Count + change);
    this.board.memory.a20 = this.state.a20Count > 0;
  }

  private requestUmb(paragraphs: number): number {
    const { cpu } = this.board;
    const segment = this.dos?.memory.allocate(paragraphs, OWNED_BY_DOS, UPPER_MEMORY_ONLY);
    if (segment === undefined) cpu.dx = this.dos?.memory.largestFree(UPPER_MEMORY_ONLY) ?? 0;
    ensure(segment !== undefined, cpu.dx > 0 ? XmsStatus.SmallerUmb : XmsStatus.NoUmb);
    this.state.umbs = [...new Set([...this.state.umbs, segment])];
    return segment;
  }

  private upperMemoryHolding(segment: number): DosMemory {
    ensure(this.dos && this.state.umbs.includes(segment), XmsStatus.InvalidUmb);
    return this.dos.memory;
  }

  /** An odd length is accepted, as most managers accept it, and overlapping places are copied as if at once. */
  private move(record: number): void {
    const { memory, clock } = this.board;
    const length = memory.read32(record + Move.Length);
    const source = this.place(record + Move.Source, length, XmsStatus.InvalidSourceHandle);
    const target = this.place(record + Move.Target, length, XmsStatus.InvalidTargetHandle);
    target.write(source.read());
    clock.charge(length / BYTES_PER_TICK);
  }

  private place(field: number, length: number, invalidHandle: XmsStatus): Place {
    const { memory } = this.board;
    const handle = memory.read16(field);
    const offset = memory.read32(field + 2);
    if (handle !== 0) {
      const block = this.blocks.bytes(handle, invalidHandle);
      // The status for a bad offset follows that for a bad handle.
      ensure(offset < block.length || offset + length === block.length, invalidHandle + 1);
      ensure(offset + length <= block.length, XmsStatus.InvalidLength);
      return { read: () => block.subarray(offset, offset + length), write: (bytes) => block.set(bytes, offset) };
    }
    const address = linearOf(offset);
    ensure(address + length <= REAL_MODE_END, XmsStatus.InvalidLength);
    const withGateOpen = <Result>(access: () => Result): Result => {
      const { a20 } = memory;
      memory.a20 = a20 || address + length > MEGABYTE;
      const result = access();
      memory.a20 = a20;
      return result;
    };
    return {
      read: () => withGateOpen(() => memory.readBytes(address, length)),
      write: (bytes) => withGateOpen(() => memory.writeBytes(address, bytes)),
    };
  }
}

/** Upper memory blocks come from `dos.memory`; without a DOS there are none. */
export function installXms(board: Board, dos?: { readonly memory: DosMemory }): Xms {
  return new XmsDriver(board, dos);
}
