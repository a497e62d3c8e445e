// INT 10h function 4Fh: VESA BIOS Extension 1.2.
import { encodeCp437 } from "../../base/cp437.js";
import { linear } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import { BANK_SIZE, VIDEO_MEMORY_SIZE } from "../../vga/planes.js";
import type { Vga } from "../../vga/vga.js";
import { findMode, isVesa, pixelsPerByte, type ModeDefinition } from "./modes.js";
import { romPointer } from "./rom.js";
import { serveState } from "./saved-state.js";
import type { Screen } from "./drawing/screen.js";
import { MODE_SET_TICKS } from "./services.js";
import type { Subfunctions } from "./subfunctions.js";

const SUCCESS = 0x004f;
const FAILURE = 0x014f;
const VERSION = 0x0102;
const INFORMATION_SIZE = 256;
const KEEP_MEMORY = 0x8000;
const WAIT_FOR_RETRACE = 0x80;
const DAC_BITS = 6;
/** Supported, with the optional fields, with BIOS output, in colour, graphics. */
const MODE_ATTRIBUTES = 0x1f;
/** Exists, readable, writable. */
const WINDOW_ATTRIBUTES = 0x07;
const PLANAR_MODEL = 3;
const PACKED_MODEL = 4;

type Field = readonly [size: 1 | 2 | 4, value: number];

/** Fields one after another, little-endian, in a block of zeros. */
function informationBlock(fields: readonly Field[]): Uint8Array {
  const block = new Uint8Array(INFORMATION_SIZE);
  block.set(fields.flatMap(([size, value]) => Array.from({ length: size }, (_, byte) => value >>> (byte * 8))));
  return block;
}

function controllerInformation(memory: Memory): Uint8Array {
  return informationBlock([
    ...[...encodeCp437("VESA")].map((letter): Field => [1, letter]),
    [2, VERSION],
    [4, romPointer(memory, "vesaName")],
    [4, 0], // capabilities
    [4, romPointer(memory, "vesaModes")],
    [2, VIDEO_MEMORY_SIZE / BANK_SIZE],
  ]);
}

function modeInformation(
  memory: Memory,
  { model, width, height, cellHeight, segment, pages }: ModeDefinition,
): Uint8Array {
  const planar = model === "planar";
  return informationBlock([
    [2, MODE_ATTRIBUTES],
    [1, WINDOW_ATTRIBUTES],
    [1, 0], // no second window
    [2, BANK_SIZE / 1024], // granularity
    [2, BANK_SIZE / 1024],
    [2, segment],
    [2, 0],
    [4, romPointer(memory, "vesaWindow")],
    [2, width / pixelsPerByte(model)],
    [2, width],
    [2, height],
    [1, 8], // cell width
    [1, cellHeight],
    [1, planar ? 4 : 1], // planes
    [1, planar ? 4 : 8], // bits a pixel
    [1, 1], // banks of scan lines
    [1, planar ? PLANAR_MODEL : PACKED_MODEL],
    [1, 0],
    [1, pages - 1],
    [1, 1], // reserved, and always 1
  ]);
}

export function vesaServices(screen: Screen, vga: Vga): Subfunctions {
  const { cpu, memory, clock } = screen.context.board;
  const { superVga } = vga;
  const vesaMode = (): ModeDefinition | undefined => (superVga.mode ? findMode(superVga.mode) : undefined);
  const pixelsInMemory = ({ model }: ModeDefinition): number => VIDEO_MEMORY_SIZE * (model === "planar" ? 2 : 1);
  const answer = (succeeds: () => boolean) => (): void => void (cpu.ax = succeeds() ? SUCCESS : FAILURE);

  function deliver(block: Uint8Array): boolean {
    memory.writeBytes(linear(cpu.es, cpu.di), block);
    return true;
  }

  function window(): boolean {
    if (cpu.bl !== 0 || cpu.bh > 1) return false;
    if (cpu.bh === 1) {
      cpu.dx = superVga.bank;
      return true;
    }
    const mode = vesaMode();
    const banks = mode ? pixelsInMemory(mode) / pixelsPerByte(mode.model) / BANK_SIZE : 1;
    if (cpu.dx >= banks) return false;
    if (cpu.dx !== superVga.bank) vga.setSuperVga({ bank: cpu.dx });
    return true;
  }

  function lineLength(): boolean {
    const mode = vesaMode();
    if (!mode || cpu.bl > 1) return false;
    if (cpu.bl === 0) {
      const wanted = Math.max((cpu.cx + 7) & ~7, mode.width);
      if (wanted * mode.height > pixelsInMemory(mode)) return false;
      vga.setSuperVga({ lineLength: wanted });
    }
    cpu.bx = superVga.lineLength / pixelsPerByte(mode.model);
    cpu.cx = superVga.lineLength;
    cpu.dx = Math.floor(pixelsInMemory(mode) / superVga.lineLength);
    return true;
  }

  function displayStart(): boolean {
    const mode = vesaMode();
    if (!mode || (cpu.bl > 1 && cpu.bl !== WAIT_FOR_RETRACE)) return false;
    if (cpu.bl === 1) {
      cpu.bh = 0;
      cpu.cx = superVga.start % superVga.lineLength;
      cpu.dx = Math.floor(superVga.start / superVga.lineLength);
      return true;
    }
    const start = cpu.dx * superVga.lineLength + cpu.cx;
    if (start + (mode.height - 1) * superVga.lineLength + mode.width > pixelsInMemory(mode)) return false;
    if (cpu.bl === WAIT_FOR_RETRACE) clock.charge(vga.ticksUntilRetrace());
    vga.setSuperVga({ start });
    return true;
  }

  return {
    0x00: answer(() => deliver(controllerInformation(memory))),
    0x01: answer(() => {
      const mode = findMode(cpu.cx & ~KEEP_MEMORY);
      return mode !== undefined && isVesa(mode) && deliver(modeInformation(memory, mode));
    }),
    0x02: answer(() => {
      clock.charge(MODE_SET_TICKS);
      return screen.setMode(cpu.bx & ~KEEP_MEMORY, { keepMemory: (cpu.bx & KEEP_MEMORY) !== 0 });
    }),
    0x03: answer(() => {
      cpu.bx = screen.mode.number;
      return true;
    }),
    0x04: answer(() => serveState(screen.context, vga, cpu.dl, cpu.cx)),
    0x05: answer(window),
    0x06: answer(lineLength),
    0x07: answer(displayStart),
    // A request for a wider DAC gets the widest there is.
    0x08: answer(() => {
      cpu.bh = DAC_BITS;
      return cpu.bl <= 1;
    }),
  };
}
