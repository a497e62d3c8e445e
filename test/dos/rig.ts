// A PC with the kernel and no shell, on which a test makes DOS calls one at a time.
import { decodeCp437, encodeCp437 } from "../../src/base/cp437.js";
import { installBios } from "../../src/bios/bios.js";
import { installVideoBios } from "../../src/bios/video/video-bios.js";
import { linear } from "../../src/bus/address.js";
import { createBus } from "../../src/bus/bus.js";
import { Flag, type Registers } from "../../src/cpu/cpu.js";
import { createCpu } from "../../src/cpu/create-cpu.js";
import { createChipset } from "../../src/devices/chipset.js";
import { installDos, type DosOptions } from "../../src/dos/kernel/dos.js";
import { readFile } from "../../src/drives/files.js";
import { MemoryDrive, type FileContents } from "../../src/drives/memory-drive.js";
import { toDrivePath } from "../../src/drives/names.js";
import { Board } from "../../src/services/board.js";
import { createVideoAdapter } from "../../src/vga/adapter.js";

/** Offsets in the first program's segment. */
export const BUFFER = 0x4000;
const CALL = 0x110;
const RETURN = CALL + 2;
const HEAP = 0x1000;

/** jmp $ */
const SPIN = [0xeb, 0xfe];
const PATIENCE_SECONDS = 2;

type Inputs = { [Name in keyof Registers]?: number | string | ArrayLike<number> };

export class Rig {
  readonly drive: MemoryDrive;
  readonly board;
  readonly chipset;
  readonly bios;
  readonly video;
  readonly dos;
  readonly cpu;
  readonly memory;
  readonly psp: number;
  stdout = "";
  stderr = "";
  private heap = HEAP;

  constructor(files: FileContents = {}, options: Partial<DosOptions> = {}) {
    const bus = createBus();
    this.cpu = createCpu(bus, { model: "386", fpu: true, engine: "interpreter" });
    this.memory = bus.memory;
    this.board = new Board(bus, this.cpu);
    this.chipset = createChipset(this.board, { startTime: Date.UTC(1994, 4, 31, 12, 30) });
    this.bios = installBios(this.board, this.chipset);
    this.video = installVideoBios(this.board, createVideoAdapter(bus, "vga"));
    this.drive = new MemoryDrive(files);
    this.dos = installDos(this.board, this.bios, this.video, {
      currentDrive: "C",
      environment: { PATH: "C:\\" },
      firstProgram: { path: "Z:\\RIG.COM", tail: "" },
      upperMemory: true,
      stdout: (bytes) => (this.stdout += decodeCp437(bytes)),
      stderr: (bytes) => (this.stderr += decodeCp437(bytes)),
      ...options,
      drives: { C: this.drive, Z: new MemoryDrive({ "RIG.COM": Uint8Array.from(SPIN) }), ...options.drives },
    });
    this.bios.onPost(() => this.video.reset());
    this.bios.bootEntry = this.dos.bootEntry;
    this.bios.powerOn();
    this.board.runUntil(bus.clock.now + 10_000);
    this.psp = this.dos.currentPsp;
    this.call({ ah: 0x4a, bx: 0x1000 });
  }

  /** Copies text, with a zero after it, or bytes into the program's segment, and returns their offset. */
  place(data: string | ArrayLike<number>): number {
    const bytes = typeof data === "string" ? encodeCp437(`${data}\0`) : data;
    if (this.heap + bytes.length > BUFFER) this.heap = HEAP;
    this.memory.writeBytes(this.at(this.heap), bytes);
    this.heap += bytes.length;
    return this.heap - bytes.length;
  }

  at(offset: number): number {
    return linear(this.psp, offset);
  }

  text(offset: number, length: number): string {
    return decodeCp437(this.memory.readBytes(this.at(offset), length));
  }

  string(offset: number): string {
    return this.memory.readString(this.at(offset), 256);
  }

  file(path: string): string {
    return decodeCp437(readFile(this.drive, toDrivePath(path)));
  }

  /** A string is a row of characters; a number is a key as the BIOS stores it. */
  type(...keys: (string | number)[]): void {
    for (const key of keys) {
      for (const word of typeof key === "string" ? encodeCp437(key) : [key]) this.bios.keyBuffer.put(word);
    }
  }

  /** Sets up a call. Text or bytes given for a register are placed in memory, and the register points to them. */
  begin(inputs: Inputs, vector = 0x21): void {
    const { cpu, psp } = this;
    this.memory.writeBytes(this.at(CALL), [0xcd, vector, ...SPIN]);
    Object.assign(cpu, { cs: psp, ds: psp, es: psp, ss: psp, ip: CALL, sp: 0xfffe, cx: 0, halted: false });
    cpu.flags = Flag.Interrupt | 2;
    for (const [name, value] of Object.entries(inputs)) {
      cpu[name as keyof Registers] = typeof value === "number" ? value : this.place(value);
    }
  }

  /** Whether the call has returned, after running for up to that long. */
  run(seconds = PATIENCE_SECONDS): boolean {
    const { board, cpu } = this;
    const end = board.clock.now + board.clock.ticksIn(seconds);
    const returned = () => cpu.cs === this.psp && cpu.ip === RETURN;
    for (let before = -1; !returned() && board.clock.now < end && board.clock.now > before;) {
      before = board.clock.now;
      board.runUntil(before + (cpu.halted ? 100_000 : 200));
    }
    return returned();
  }

  finish(seconds?: number) {
    if (!this.run(seconds)) throw new Error("the call did not return");
    const { ax, al, ah, bx, bl, bh, cx, ch, dx, dl, si, di, ds, es, sp, flags } = this.cpu;
    const carry = (flags & Flag.Carry) !== 0;
    const zero = (flags & Flag.Zero) !== 0;
    return { ax, al, ah, bx, bl, bh, cx, ch, dx, dl, si, di, ds, es, sp, carry, zero, error: carry ? ax : 0 };
  }

  call(inputs: Inputs, vector?: number) {
    this.begin(inputs, vector);
    return this.finish();
  }

  open(name: string, mode = 2): number {
    return this.succeed({ ah: 0x3d, al: mode, dx: name }).ax;
  }

  create(name: string): number {
    return this.succeed({ ah: 0x3c, dx: name }).ax;
  }

  read(handle: number, count: number): string {
    return this.text(BUFFER, this.succeed({ ah: 0x3f, bx: handle, cx: count, dx: BUFFER }).ax);
  }

  write(handle: number, text: string): number {
    return this.succeed({ ah: 0x40, bx: handle, cx: text.length, dx: text }).ax;
  }

  /** EXEC's parameter block, with the tail and two FCBs. */
  parameters(tail = "", fcbs = ["\0           ", "\0           "]): number[] {
    const pointers = [`${String.fromCharCode(tail.length)}${tail}\r`, ...fcbs].map((text) => this.place(text));
    const words = [0, ...pointers.flatMap((offset) => [offset, this.psp]), 0, 0, 0, 0];
    return words.flatMap((word) => [word & 0xff, word >> 8]);
  }

  execute(name: string, tail = "", seconds?: number) {
    this.begin({ ax: 0x4b00, dx: name, bx: this.parameters(tail) });
    return this.finish(seconds);
  }

  screenRow(row: number): string {
    const cells = Array.from({ length: 80 }, (_, column) => this.video.readCell(column, row) & 0xff);
    return decodeCp437(cells).trimEnd();
  }

  private succeed(inputs: Inputs) {
    const result = this.call(inputs);
    if (result.carry) throw new Error(`function ${Number(inputs.ah).toString(16)}h failed with error ${result.ax}`);
    return result;
  }
}
