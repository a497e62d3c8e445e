// Hercules graphics, which no BIOS knows of.
import type { PixelSurface } from "../../../bios/video/api.js";
import type { Devices } from "../../host/session/devices.js";
import { HERCULES_PAGE_SIZE, HerculesControl, HerculesPort } from "../../../vga/hercules.js";

const LAYOUT = { model: "hercules", width: 720, height: 348, bytesPerRow: 90 } as const;
const CRTC_PORT = 0x3b4;
const TIMING = [0x35, 0x2d, 0x2e, 0x07, 0x5b, 0x02, 0x57, 0x57, 0x02, 0x03, 0x00, 0x00];
const MEMORY = 0xb0000;
const BOTH_PAGES = 0x03;

export function hasHercules({ card }: Pick<Devices, "card">): boolean {
  return card.kind === "hercules";
}

/** Shows graphics page 0 or 1. */
export function showHerculesPage({ ports }: Pick<Devices, "ports">, page: number): void {
  const control = HerculesControl.Graphics | HerculesControl.VideoOn | (page & 1 ? HerculesControl.SecondPage : 0);
  ports.write8(HerculesPort.Control, control);
}

/** Clears both pages and shows the first. */
export function enterHerculesGraphics({ ports, memory }: Pick<Devices, "ports" | "memory">): void {
  ports.write8(HerculesPort.Configuration, BOTH_PAGES);
  TIMING.forEach((value, register) => {
    ports.write8(CRTC_PORT, register);
    ports.write8(CRTC_PORT + 1, value);
  });
  showHerculesPage({ ports }, 0);
  memory.fill(MEMORY, 2 * HERCULES_PAGE_SIZE, 0);
}

/** Absent unless a Hercules card is showing graphics. */
export function herculesSurface({ card, video }: Pick<Devices, "card" | "video">, page = 0): PixelSurface | undefined {
  if (!hasHercules({ card }) || card.showing().kind === "text") return undefined;
  return video.createSurface({ ...LAYOUT, start: (page & 1) * HERCULES_PAGE_SIZE });
}
