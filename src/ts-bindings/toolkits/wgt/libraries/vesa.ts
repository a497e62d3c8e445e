// WGTVESA.LIB
import { area, areaShape, between, boundsOf, Canvas, drawLine } from "realmode/engines";
import { declarations, int, long, record, text, variable, word, type VideoMode } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { drawText } from "../graphics/fonts.js";
import { LINE_ROUNDING, POINT } from "../graphics/primitives.js";
import { statePart, type StateOf } from "../state.js";
import { block, transparentIn, wgtfont } from "../types.js";

const vesamodeinfo = record("vesamodeinfo", {
  width: int,
  height: int,
  bytesperline: int,
  bitsperpixel: int,
  segment: word,
  banksize: long,
});

export const vesaVariables = {
  VESAmode: variable("What `wvesa_getmodeinfo` or `wvesa_init` found.", vesamodeinfo),
};

export const vesaState = statePart({ vesaClip: areaShape }, () => ({ vesaClip: area(0, 0, 0x7fff, 0x7fff) }));
type VesaWgt = Wgt<GlobalsOf<typeof vesaVariables>, StateOf<typeof vesaState>>;

const { routine, procedure } = declarations<VesaWgt>();

export const VESA_MODES = {
  V640x400: 0x100,
  V640x480: 0x101,
  V800x600: 0x103,
  V1024x768: 0x105,
  V1280x1024: 0x107,
} as const;

const SUCCESS = 0;
const FAILURE = 1;
const BANK_SIZE = 0x10000;
const TWO_POINTS = [...POINT, int("x2"), int("y2")] as const;

function hasVesa({ session }: VesaWgt): boolean {
  return session.card.kind === "vga";
}

/** The library draws in 256 colours only. */
function supportedMode(wgt: VesaWgt, number: number): VideoMode | undefined {
  const mode = wgt.session.card.vesaMode(number);
  return mode?.model === "packed" ? mode : undefined;
}

function describeMode(wgt: VesaWgt, number: number): boolean {
  const mode = supportedMode(wgt, number);
  if (!mode) return false;
  const { width, height, segment } = mode;
  wgt.globals.VESAmode = { width, height, bytesperline: width, bitsperpixel: 8, segment, banksize: BANK_SIZE };
  return true;
}

/** Draws with the current colour, unless the screen shows text. */
function draw({ session, state, globals, onWork }: VesaWgt, paint: (canvas: Canvas, colour: number) => void): void {
  const surface = session.video.surface();
  if (surface) paint(new Canvas(surface, { clip: state.vesaClip, onWork }), globals.currentcolor);
}

export const vesaRoutines = {
  wvesa_detected: routine("Gives 1 if the card has a VESA driver.", [], int, (wgt) => Number(hasVesa(wgt))),

  wvesa_supported: routine("Gives 1 if the card has that mode of 256 colours.", [int("mode")], int, (wgt, { mode }) =>
    Number(supportedMode(wgt, mode) !== undefined),
  ),

  wvesa_getmodeinfo: routine("Fills `VESAmode`. Gives 0, or 1 on failure.", [int("mode")], int, (wgt, { mode }) =>
    describeMode(wgt, mode) ? SUCCESS : FAILURE,
  ),

  wvesa_init: routine(
    "Sets a mode, opens the clip to all of it, and fills `VESAmode`. Gives 0, or 1 on failure.",
    [int("mode")],
    int,
    (wgt, { mode }) => {
      const { video } = wgt.session;
      if (!describeMode(wgt, mode) || !video.setMode(mode)) return FAILURE;
      wgt.state.vesaClip = boundsOf(video.mode);
      return SUCCESS;
    },
  ),

  wvesa_bank: routine(
    "Puts a bank at segment A000h. Gives 0, or 1 on failure.",
    [int("bank")],
    int,
    ({ session }, { bank }) => (session.card.selectBank(bank) ? SUCCESS : FAILURE),
  ),

  wvesa_clip: procedure("Sets the clip of the VESA routines.", TWO_POINTS, ({ state }, { x, y, x2, y2 }) => {
    state.vesaClip = area(x, y, x2, y2);
  }),

  wvesa_cls: procedure("Fills the screen, whatever the clip.", [int("color")], (wgt, { color }) =>
    draw(wgt, (canvas) => canvas.with({ clip: undefined }).fill(boundsOf(canvas.surface), color & 0xff)),
  ),

  wvesa_putpixel: procedure("Draws a pixel.", POINT, (wgt, { x, y }) =>
    draw(wgt, (canvas, colour) => canvas.plot(x, y, colour)),
  ),

  wvesa_getpixel: routine("Gives a pixel's colour, or 0 off the screen.", POINT, int, ({ session }, { x, y }) => {
    return session.video.surface()?.get(x, y) ?? 0;
  }),

  wvesa_line: procedure("Draws a line.", TWO_POINTS, (wgt, { x, y, x2, y2 }) =>
    draw(wgt, (canvas, colour) => drawLine(canvas, { x1: x, y1: y, x2, y2 }, colour, LINE_ROUNDING)),
  ),

  wvesa_hline: procedure("Draws a horizontal line.", [int("x"), int("x2"), int("y")], (wgt, { x, x2, y }) =>
    draw(wgt, (canvas, colour) => canvas.span(x, x2, y, colour)),
  ),

  wvesa_bar: procedure("Fills a box.", TWO_POINTS, (wgt, { x, y, x2, y2 }) =>
    draw(wgt, (canvas, colour) => canvas.fill(between(x, y, x2, y2), colour)),
  ),

  wvesa_rectangle: procedure("Outlines a box.", TWO_POINTS, (wgt, { x, y, x2, y2 }) =>
    draw(wgt, (canvas, colour) => canvas.frame(between(x, y, x2, y2), colour)),
  ),

  wvesa_copyscreen: procedure(
    "Draws a box of a virtual screen, `NORMAL` or `XRAY`.",
    [int("sx"), int("sy"), int("sx2"), int("sy2"), block("src"), int("dx"), int("dy"), int("method")],
    (wgt, { sx, sy, sx2, sy2, src, dx, dy, method }) =>
      draw(wgt, (canvas) => canvas.putPart(wgt.bitmap(src), between(sx, sy, sx2, sy2), dx, dy, transparentIn(method))),
  ),

  wvesa_putblock: procedure(
    "Draws a block, `NORMAL` or `XRAY`.",
    [int("dx"), int("dy"), block("src"), int("method")],
    (wgt, { dx, dy, src, method }) => draw(wgt, (canvas) => canvas.put(wgt.bitmap(src), dx, dy, transparentIn(method))),
  ),

  wvesa_outtextxy: procedure(
    "Draws text in the current text colours, at a position in pixels.",
    [...POINT, wgtfont("fnt"), text("printit")],
    (wgt, { x, y, fnt, printit }) => draw(wgt, (canvas) => drawText(wgt, canvas, { x, y, font: fnt }, printit)),
  ),
};
