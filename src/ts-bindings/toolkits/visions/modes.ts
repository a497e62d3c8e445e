import { enterHerculesGraphics, hasHercules, herculesSurface } from "realmode/engines";
import {
  address,
  Bda,
  byte,
  farPointer,
  int,
  nullable,
  ref,
  VideoFlag,
  word,
  type Ref,
  type RomFontHeight,
} from "realmode/host-calls";
import { ADAPTERS, COLOURS, ERRORS, MODES, MONITORS } from "./constants.js";
import { routine, type Visions } from "./context.js";
import { brightestColour } from "./text.js";

const LINES_350 = 0;

/** By number of rows. */
const LAYOUTS: Readonly<Record<number, { lines: number; font: RomFontHeight } | undefined>> = {
  25: { lines: VideoFlag.Lines400, font: 16 },
  43: { lines: LINES_350, font: 8 },
  50: { lines: VideoFlag.Lines400, font: 8 },
};

const output = nullable(ref(int));
const segaddr = nullable(ref(address(word).far))("segaddr");

function give(place: Ref<number> | null, value: number): void {
  if (place) place.value = value;
}

function currentMode({ session, screen }: Visions): number {
  return herculesSurface(session) ? MODES.HERCMONO : screen.bios.mode.number;
}

function videoMemory({ screen }: Visions): number {
  return farPointer(screen.bios.mode.segment, 0);
}

function isKnown(mode: number): boolean {
  return Object.values<number>(MODES).includes(mode);
}

function useWholeScreen(visions: Visions): void {
  visions.state.window = null;
  visions.state.cursorShape = null;
  visions.moveTo(0, 0);
}

function setRows(visions: Visions, rows: number): boolean {
  const { bios } = visions.screen;
  const { memory, card } = visions.session;
  const layout = LAYOUTS[rows];
  if (!layout || card.kind !== "vga" || bios.mode.model !== "text") return false;
  if (rows === bios.rows) return true;
  // The choice of scan lines is put back, so that the next mode set gives the usual screen.
  const flags = memory.read8(Bda.VideoFlags);
  memory.write8(Bda.VideoFlags, (flags & ~(VideoFlag.Lines200 | VideoFlag.Lines400)) | layout.lines);
  bios.setMode(bios.mode.number);
  memory.write8(Bda.VideoFlags, flags);
  if (rows !== bios.rows) {
    bios.fonts.load(bios.fonts.rom(layout.font), layout.font);
    bios.fonts.setCellHeight(layout.font);
  }
  useWholeScreen(visions);
  return true;
}

function setMode(visions: Visions, wanted: number): boolean {
  const { screen, state, session } = visions;
  const mode = wanted === MODES.DEFAULTMODE ? state.firstMode : wanted;
  if (hasHercules(session) ? mode !== MODES.TEXTMONO && mode !== MODES.HERCMONO : mode === MODES.HERCMONO) return false;
  if (mode === MODES.HERCMONO) enterHerculesGraphics(session);
  else screen.bios.setMode(mode);
  if (wanted === MODES.DEFAULTMODE) setRows(visions, state.firstRows);
  useWholeScreen(visions);
  resetColours(visions);
  return true;
}

function resetColours(visions: Visions): void {
  visions.state.foreground = visions.cells.isText ? COLOURS.WHITE : brightestColour(visions);
  visions.state.background = COLOURS.BLACK;
}

/** Text starts where the cursor is. */
export function noteFirstScreen(visions: Visions): void {
  const { screen, state } = visions;
  state.firstMode = currentMode(visions);
  state.firstRows = screen.rows;
  visions.moveTo(screen.cursor.column, screen.cursor.row);
  resetColours(visions);
}

export const modeRoutines = {
  Comp_GetVideoInfo: routine(
    "Names the card, the monitor and the mode, and points to video memory.",
    [output("adapter"), output("monitor"), output("mode"), segaddr],
    int,
    (visions, given) => {
      const [isMonochrome, mode] = [hasHercules(visions.session), currentMode(visions)];
      give(given.adapter, isMonochrome ? ADAPTERS.HGC : ADAPTERS.VGA);
      give(given.monitor, isMonochrome ? MONITORS.MONO : MONITORS.ANALOG);
      give(given.mode, mode);
      give(given.segaddr, videoMemory(visions));
      return isKnown(mode) ? ERRORS.COMP_ERR_NO_ERR : ERRORS.COMP_ERR_UNKNOWN_STATE;
    },
  ),
  Comp_SetVideoMode: routine(
    "Sets a mode, and points to its video memory.",
    [int("mode"), segaddr],
    int,
    (visions, given) => {
      if (!isKnown(given.mode)) return ERRORS.COMP_ERR_BAD_MODE;
      if (!setMode(visions, given.mode)) return ERRORS.COMP_ERR_MODE_FAILED;
      give(given.segaddr, videoMemory(visions));
      return ERRORS.COMP_ERR_NO_ERR;
    },
  ),
  Comp_SetScreenRows: routine("Gives a VGA's text mode 25, 43 or 50 rows.", [byte("rows")], int, (visions, { rows }) =>
    setRows(visions, rows) ? ERRORS.COMP_ERR_NO_ERR : ERRORS.COMP_ERR_BAD_ROW,
  ),
};
