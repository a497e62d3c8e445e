// The functions of INT 10h that every PC has.
import { hex } from "../../base/numbers.js";
import { linear } from "../../bus/address.js";
import type { Service, ServiceTable } from "../../services/interrupts.js";
import { Bda } from "../data-area.js";
import { VideoControl } from "./data.js";
import type { Screen } from "./drawing/screen.js";

const KEEP_MEMORY = 0x80;
/** About what a real BIOS executes to clear a screen and load a font. */
export const MODE_SET_TICKS = 50_000;
const SCROLL_TICKS = 2_000;
const TICKS_PER_CHARACTER = 20;

const enum StringMode {
  MoveCursor = 0x01,
  WithAttributes = 0x02,
}

export function basicServices(screen: Screen): ServiceTable {
  const { board, memory, data } = screen.context;
  const { cpu, clock } = board;
  const inText = (): boolean => screen.mode.model === "text";
  /** In a mode with one page, programs leave anything in BH. */
  const page = (): number => (screen.pageCount > 1 ? cpu.bh : 0);

  const scrolling = (name: string, direction: number): Service => ({
    name,
    ticks: SCROLL_TICKS,
    inputs: () => `${cpu.cl},${cpu.ch} to ${cpu.dl},${cpu.dh} by ${cpu.al}`,
    run: () => screen.scroll({ left: cpu.cl, top: cpu.ch, right: cpu.dl, bottom: cpu.dh }, direction * cpu.al, cpu.bh),
  });

  function repeatCharacter(attribute: number | undefined): void {
    const cells = screen.cells(page());
    const { columns } = screen;
    const { column, row } = screen.getCursor(page());
    for (let at = column; at < column + cpu.cx; at++) {
      cells.write(at % columns, row + Math.floor(at / columns), cpu.al, attribute);
    }
    clock.charge(cpu.cx * (inText() ? 1 : TICKS_PER_CHARACTER));
  }

  function moveCursor(): void {
    if (cpu.dh !== screen.getCursor(page()).row) screen.noteTakeover();
    screen.setCursor(cpu.dl, cpu.dh, page());
  }

  function writeString(): void {
    const before = screen.getCursor(page());
    const step = cpu.al & StringMode.WithAttributes ? 2 : 1;
    screen.setCursor(cpu.dl, cpu.dh, page());
    for (let index = 0, offset = cpu.bp; index < cpu.cx; index++, offset += step) {
      const attribute = step === 2 ? memory.read8(linear(cpu.es, offset + 1)) : cpu.bl;
      screen.print(memory.read8(linear(cpu.es, offset)), attribute, page());
    }
    if (!(cpu.al & StringMode.MoveCursor)) screen.setCursor(before.column, before.row, page());
    clock.charge(cpu.cx * TICKS_PER_CHARACTER);
  }

  const character = (): string => `${hex(cpu.al, 2)}h`;
  return {
    0x00: {
      name: "set mode",
      ticks: MODE_SET_TICKS,
      inputs: character,
      run() {
        if (screen.setMode(cpu.al & ~KEEP_MEMORY, { keepMemory: (cpu.al & KEEP_MEMORY) !== 0 })) return;
        board.trace.unsupported(`video mode ${character()}`);
      },
    },
    0x01: { name: "set cursor shape", inputs: () => hex(cpu.cx, 4), run: () => void (screen.cursorShape = cpu.cx) },
    0x02: { name: "set cursor", inputs: () => `${cpu.dl},${cpu.dh}`, run: moveCursor },
    0x03: {
      name: "get cursor",
      outputs: () => `${cpu.dl},${cpu.dh}`,
      run() {
        ({ column: cpu.dl, row: cpu.dh } = screen.getCursor(page()));
        cpu.cx = screen.cursorShape;
      },
    },
    0x04: { name: "read light pen", run: () => void (cpu.ah = 0) },
    0x05: { name: "select page", inputs: () => `${cpu.al}`, run: () => void (screen.activePage = cpu.al) },
    0x06: scrolling("scroll up", 1),
    0x07: scrolling("scroll down", -1),
    0x08: {
      name: "read character",
      outputs: () => hex(cpu.ax, 4),
      run() {
        const { column, row } = screen.getCursor(page());
        cpu.ax = screen.readCell(column, row, page());
      },
    },
    0x09: { name: "write character and attribute", inputs: character, run: () => repeatCharacter(cpu.bl) },
    0x0a: { name: "write character", inputs: character, run: () => repeatCharacter(inText() ? undefined : cpu.bl) },
    0x0b: {
      name: "set CGA colours",
      run: () => (cpu.bh === 0 ? screen.palette.setBackground(cpu.bl) : screen.palette.selectCgaPalette(cpu.bl)),
    },
    0x0c: { name: "write pixel", run: () => screen.writePixel(cpu.cx, cpu.dx, cpu.al, page()) },
    0x0d: { name: "read pixel", run: () => void (cpu.al = screen.readPixel(cpu.cx, cpu.dx, page())) },
    0x0e: {
      name: "teletype",
      inputs: character,
      run() {
        screen.teletype(cpu.al, cpu.bl);
        screen.guestTeletyped.emit(cpu.al);
      },
    },
    0x0f: {
      name: "get mode",
      outputs: character,
      run() {
        cpu.al = memory.read8(Bda.VideoMode) | (data.has(Bda.VideoControl, VideoControl.MemoryKept) ? KEEP_MEMORY : 0);
        cpu.ah = memory.read8(Bda.Columns);
        cpu.bh = memory.read8(Bda.ActivePage);
      },
    },
    0x13: { name: "write string", inputs: () => `${cpu.cx} at ${cpu.dl},${cpu.dh}`, run: writeString },
  };
}
