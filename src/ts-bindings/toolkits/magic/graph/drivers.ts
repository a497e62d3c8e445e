import {
  enterHerculesGraphics,
  hasHercules,
  herculesSurface,
  imitateHercules,
  showHerculesPage,
} from "realmode/engines";
import type { Devices, PixelSurface } from "realmode/host-calls";

export const DRIVERS = { Detect: 0, CGA: 1, MCGA: 2, EGA: 3, HercMono: 7, VGA: 9 } as const;

/** Drivers that programs may name, for cards that no machine here has. */
export const OTHER_DRIVERS = { EGA64: 4, EGAMono: 5, IBM8514: 6, ATT400: 8, PC3270: 10 } as const;

/** Names, aspects and palettes are those that the Graph unit of Turbo Pascal 7 reports. */
export interface Mode {
  readonly name: string;
  /** A pixel's width, if its height is `ASPECT_UNIT`. */
  readonly aspect: number;
  /** The BIOS's number. Hercules graphics have none. */
  readonly number?: number;
  readonly cgaPalette?: number;
  /** The first values of the palette registers, if the mode can change them. */
  readonly palette?: readonly number[];
}

export const ASPECT_UNIT = 10_000;
export const EGA_PALETTE = [0, 1, 2, 3, 4, 5, 20, 7, 56, 57, 58, 59, 60, 61, 62, 63];
const PALETTE_OF_200_LINES = [0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23];

const CGA_MODES = [
  ...[0, 1, 2, 3].map((cgaPalette) => ({
    name: `320 x 200 CGA C${cgaPalette}  `,
    aspect: 8333,
    number: 0x04,
    cgaPalette,
  })),
  { name: "640 x 200 CGA     ", aspect: 4167, number: 0x06 },
];
const EGA_MODES = [
  { name: "640 x 200 EGA", aspect: 4500, number: 0x0e, palette: PALETTE_OF_200_LINES },
  { name: "640 x 350 EGA", aspect: 7750, number: 0x10, palette: EGA_PALETTE },
];

/** By driver, and then by its own mode numbers. */
export const MODES: Readonly<Record<number, readonly Mode[] | undefined>> = {
  [DRIVERS.CGA]: CGA_MODES,
  [DRIVERS.MCGA]: [...CGA_MODES, { name: "640 x 480 MCGA    ", aspect: ASPECT_UNIT, number: 0x11 }],
  [DRIVERS.EGA]: EGA_MODES,
  [DRIVERS.HercMono]: [{ name: "720 x 348 HERCULES", aspect: 7500 }],
  [DRIVERS.VGA]: [...EGA_MODES, { name: "640 x 480 VGA", aspect: ASPECT_UNIT, number: 0x12, palette: EGA_PALETTE }],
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
