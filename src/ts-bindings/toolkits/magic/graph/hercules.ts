// 720 by 348 in two colours, which no BIOS mode gives.
import { Bda } from "../../../../bios/data-area.js";
import type { PixelSurface, VideoBios } from "../../../../bios/video/api.js";
import type { Pc } from "../../../../machine/pc.js";
import { CrtcRegister, PROTECT_BIT } from "../../../../vga/crtc.js";
import { HERCULES_PAGE_SIZE, HerculesControl, HerculesPort } from "../../../../vga/hercules.js";
import { Miscellaneous, VgaPort } from "../../../../vga/vga.js";
import { COLOURS } from "../colours.js";

const LAYOUT = { model: "hercules", width: 720, height: 348, bytesPerRow: 90 } as const;
const TIMING = [0x35, 0x2d, 0x2e, 0x07, 0x5b, 0x02, 0x57, 0x57, 0x02, 0x03, 0x00, 0x00];
const MEMORY = 0xb0000;
const BOTH_PAGES = 0x03;

/** 640 by 350, with two pages. */
const NEAREST_MODE = 0x10;
/** Registers 0 to 5, for 90 columns at 28 MHz. */
const WIDE_TIMING = [0x6b, 0x59, 0x5a, 0x8e, 0x5e, 0x8a];
const PALETTE_REGISTERS = 16;

export function showHerculesPage({ board }: Pc, page: number): void {
  const control = HerculesControl.Graphics | HerculesControl.VideoOn | (page & 1 ? HerculesControl.SecondPage : 0);
  board.ports.write8(HerculesPort.Control, control);
}

export function startHercules(pc: Pc): void {
  const { ports, memory } = pc.board;
  ports.write8(HerculesPort.Configuration, BOTH_PAGES);
  TIMING.forEach((value, register) => ports.write16(VgaPort.MonochromeCrtc, (value << 8) | register));
  showHerculesPage(pc, 0);
  memory.fill(MEMORY, 2 * HERCULES_PAGE_SIZE, 0);
}

export function herculesSurface(bios: VideoBios, page: number): PixelSurface {
  return bios.createSurface({ ...LAYOUT, start: (page & 1) * HERCULES_PAGE_SIZE });
}

/** Gives a VGA the same picture, in its lowest plane. */
export function imitateHercules({ videoBios, board: { ports, memory } }: Pc): void {
  const set = (register: number, value: number): void =>
    ports.write16(VgaPort.ColourCrtc, ((value & 0xff) << 8) | register);
  videoBios.setMode(NEAREST_MODE);
  ports.write8(VgaPort.MiscellaneousWrite, ports.read8(VgaPort.MiscellaneousRead) | Miscellaneous.FastClock);
  ports.write8(VgaPort.ColourCrtc, CrtcRegister.RetraceEnd);
  set(CrtcRegister.RetraceEnd, ports.read8(VgaPort.ColourCrtc + 1) & ~PROTECT_BIT);
  WIDE_TIMING.forEach((value, register) => set(register, value));
  set(CrtcRegister.VerticalDisplayEnd, LAYOUT.height - 1);
  set(CrtcRegister.Offset, LAYOUT.bytesPerRow / 2);
  memory.write16(Bda.Columns, LAYOUT.bytesPerRow);
  for (let colour = 0; colour < PALETTE_REGISTERS; colour++) {
    videoBios.palette.setRegister(colour, colour & 1 ? COLOURS.LightGray : COLOURS.Black);
  }
}
