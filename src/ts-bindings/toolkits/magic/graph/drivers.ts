import {
  enterHerculesGraphics,
  hasHercules,
  herculesSurface,
  imitateHercules,
  showHerculesPage,
} from "realmode/engines";
import type { Devices, PixelSurface } from "realmode/host-calls";

export const DRIVERS = { Detect: 0, CGA: 1, MCGA: 2, EGA: 3, HercMono: 7, VGA: 9 } as const;

export interface Mode {
  /** The BIOS's number. Hercules graphics have none. */
  readonly number?: number;
  readonly cgaPalette?: number;
}

const CGA_MODES = [0, 1, 2, 3].map((cgaPalette) => ({ number: 0x04, cgaPalette }));

/** By driver, and then by its own mode numbers. */
export const MODES: Readonly<Record<number, readonly Mode[] | undefined>> = {
  [DRIVERS.CGA]: [...CGA_MODES, { number: 0x06 }],
  [DRIVERS.MCGA]: [...CGA_MODES, { number: 0x06 }, { number: 0x11 }],
  [DRIVERS.EGA]: [{ number: 0x0e }, { number: 0x10 }],
  [DRIVERS.HercMono]: [{}],
  [DRIVERS.VGA]: [{ number: 0x0e }, { number: 0x10 }, { number: 0x12 }],
};

const CGA_BRIGHT = 0x10;

/** The best driver for the card, with its best mode. */
export function detect(session: Devices): [driver: number, mode: number] {
  return hasHercules(session) ? [DRIVERS.HercMono, 0] : [DRIVERS.VGA, 2];
}

export function cardHas(session: Devices, driver: number): boolean {
  return !hasHercules(session) || driver === DRIVERS.HercMono;
}

export function showPage(session: Devices, page: number): void {
  if (hasHercules(session)) showHerculesPage(session, page);
  else session.video.activePage = page % session.video.mode.pages;
}

/** Palettes 0 and 1 are the bright forms of 2 and 3. */
export function setBackground({ video }: Devices, { cgaPalette }: Mode, colour: number): void {
  video.palette.setBackground((colour & 0x0f) | (cgaPalette !== undefined && cgaPalette < 2 ? CGA_BRIGHT : 0));
}

export function enterMode(session: Devices, mode: Mode): void {
  const { video } = session;
  if (hasHercules(session)) enterHerculesGraphics(session);
  else if (mode.number === undefined) imitateHercules(session);
  else video.setMode(mode.number);
  if (mode.cgaPalette === undefined) return;
  setBackground(session, mode, 0);
  video.palette.selectCgaPalette(mode.cgaPalette);
}

/** A planar surface has four bits a pixel, even where the mode shows one. */
function lowestPlaneOf(surface: PixelSurface, height: number): PixelSurface {
  return {
    width: surface.width,
    height,
    colours: 2,
    get: (x, y) => surface.get(x, y) & 1,
    set: (x, y, colour) => surface.set(x, y, colour & 1),
    fillSpan: (x, y, length, colour) => surface.fillSpan(x, y, length, colour & 1),
    readSpan(x, y, colours) {
      surface.readSpan(x, y, colours);
      colours.forEach((colour, at) => (colours[at] = colour & 1));
    },
    writeSpan: (x, y, colours) => surface.writeSpan(x, y, colours),
  };
}

/** Absent while the card shows text. */
export function pageSurface(session: Devices, mode: Mode, page: number): PixelSurface | undefined {
  if (hasHercules(session)) return herculesSurface(session, page);
  const { video, card } = session;
  const { kind, height } = card.showing();
  if (kind === "text") return undefined;
  const surface = video.surface(page);
  const isMonochrome = mode.number === undefined || video.mode.colours === 2;
  return surface && isMonochrome && surface.colours > 2 ? lowestPlaneOf(surface, height) : surface;
}
