// Hercules graphics, which no BIOS knows of.
import type { PixelSurface } from "../../../bios/video/api.js";
import type { Pc } from "../../../pc/pc.js";
import { HERCULES_PAGE_SIZE, HerculesControl, HerculesPort } from "../../../vga/hercules.js";

const LAYOUT = { model: "hercules", width: 720, height: 348, bytesPerRow: 90 } as const;
const CRTC_PORT = 0x3b4;
const TIMING = [0x35, 0x2d, 0x2e, 0x07, 0x5b, 0x02, 0x57, 0x57, 0x02, 0x03, 0x00, 0x00];
const MEMORY = 0xb0000;
const BOTH_PAGES = 0x03;

export function hasHercules({ videoBios }: Pc): boolean {
  return videoBios.adapter.kind === "hercules";
}

export function showHerculesPage({ board }: Pc, page: number): void {
  const control = HerculesControl.Graphics | HerculesControl.VideoOn | (page & 1 ? HerculesControl.SecondPage : 0);
  board.ports.write8(HerculesPort.Control, control);
}

/** Clears both pages and shows the first. */
export function enterHerculesGraphics(pc: Pc): void {
  const { ports, memory } = pc.board;
  ports.write8(HerculesPort.Configuration, BOTH_PAGES);
  TIMING.forEach((value, register) => {
    ports.write8(CRTC_PORT, register);
    ports.write8(CRTC_PORT + 1, value);
  });
  showHerculesPage(pc, 0);
  memory.fill(MEMORY, 2 * HERCULES_PAGE_SIZE, 0);
}

/** Absent unless a Hercules card is showing graphics. */
export function herculesSurface(pc: Pc, page = 0): PixelSurface | undefined {
  if (!hasHercules(pc) || pc.videoBios.adapter.describe().kind === "text") return undefined;
  return pc.videoBios.createSurface({ ...LAYOUT, start: (page & 1) * HERCULES_PAGE_SIZE });
}
