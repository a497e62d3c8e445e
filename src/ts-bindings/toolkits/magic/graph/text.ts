import { between, ROM_GLYPH_SIZE, romGlyph, type Point } from "realmode/engines";
import { clamp, encodeCp437, pointer, record, text, word } from "realmode/host-calls";
import { procedure, RESULTS, routine, type Graph } from "./graph.js";
import { DUPLEX, GOTHIC, SIMPLEX, TRIPLEX } from "./hershey.js";
import type { Painter } from "./painter.js";
import { LARGEST_SCALE, LARGEST_SIZE, LAST_FONT, LEFT_TEXT, TOP_TEXT, type Settings } from "./settings.js";
import { moveTo, POSITION } from "./shapes.js";

export const TextSettingsType = record("TextSettingsType", {
  Font: word,
  Direction: word,
  CharSize: word,
  Horiz: word,
  Vert: word,
});

const VERTICAL = 1;
const LONGEST_TEXT = 255;
/** By character size from 1. */
const SCALES = [3 / 5, 2 / 3, 3 / 4, 1, 4 / 3, 5 / 3, 2, 5 / 2, 3, 4];
/** By font number from 1. */
const STROKED_FONTS = [
  { data: TRIPLEX, scale: 1 },
  { data: SIMPLEX, scale: 1 / 3 },
  { data: DUPLEX, scale: 1 },
  { data: GOTHIC, scale: 1 },
];

const FIRST_STROKED = 33;
const ZERO = 48;
const STROKED_TOP = -3;
const STROKED_BOTTOM = 29;
const SPACE_WIDTH = 16;

interface Glyph {
  readonly width: number;
  readonly strokes: readonly Point[][];
}

function parseGlyph(glyph: string | undefined): Glyph {
  if (glyph === undefined) return { width: SPACE_WIDTH, strokes: [] };
  const pointOf = (pair: string): Point => ({
    x: pair.charCodeAt(0) - ZERO,
    y: pair.charCodeAt(1) - ZERO - STROKED_TOP,
  });
  const strokes = glyph.slice(1).split("~");
  return {
    width: 2 * (glyph.charCodeAt(0) - ZERO),
    strokes: strokes.map((run) => (run.match(/../g) ?? []).map(pointOf)),
  };
}

/** A string in the current font, measured along and down from its own top left corner. */
class Lettering {
  readonly width: number;
  readonly height: number;
  private readonly codes: Uint8Array;
  private readonly glyphs: Glyph[] | undefined;
  private readonly scale: Point;

  constructor(
    private readonly settings: Settings,
    words: string,
  ) {
    const { Font, CharSize } = settings.text;
    const font = STROKED_FONTS[Font - 1];
    this.codes = encodeCp437(words.slice(0, LONGEST_TEXT));
    if (font) {
      const all = font.data.replaceAll("\n", "").split("|");
      const { x, y } = CharSize === 0 ? settings.userScale : { x: SCALES[CharSize - 1], y: SCALES[CharSize - 1] };
      this.glyphs = Array.from(this.codes, (code) => parseGlyph(all[code - FIRST_STROKED]));
      this.scale = { x: x * font.scale, y: y * font.scale };
    } else {
      this.scale = { x: Math.max(CharSize, 1), y: Math.max(CharSize, 1) };
    }
    const units = this.glyphs?.reduce((sum, { width }) => sum + width, 0) ?? this.codes.length * ROM_GLYPH_SIZE;
    this.width = Math.round(units * this.scale.x);
    this.height = font ? Math.round((STROKED_BOTTOM - STROKED_TOP) * this.scale.y) + 1 : ROM_GLYPH_SIZE * this.scale.y;
  }

  /** Vertical text reads upwards. */
  draw(graph: Graph, painter: Painter, x: number, y: number): void {
    const { Direction, Horiz, Vert } = this.settings.text;
    const [across, down] = Direction === VERTICAL ? [this.height, this.width] : [this.width, this.height];
    const left = x - Math.floor((across * Horiz) / 2);
    const top = y - Math.floor((down * (TOP_TEXT - Vert)) / 2);
    const place = (along: number, below: number): Point =>
      Direction === VERTICAL ? { x: left + below, y: top + down - 1 - along } : { x: left + along, y: top + below };
    if (this.glyphs) this.drawStrokes(painter, this.glyphs, place);
    else this.drawDots(graph, painter, place);
  }

  private drawStrokes(painter: Painter, glyphs: Glyph[], place: (along: number, below: number) => Point): void {
    let pen = 0;
    for (const { width, strokes } of glyphs) {
      const start = Math.round(pen * this.scale.x);
      const scaled = ({ x, y }: Point): Point =>
        place(start + Math.round(x * this.scale.x), Math.round(y * this.scale.y));
      for (const stroke of strokes) painter.path(stroke.map(scaled), true);
      pen += width;
    }
  }

  private drawDots(graph: Graph, painter: Painter, place: (along: number, below: number) => Point): void {
    const size = this.scale.x;
    this.codes.forEach((code, index) => {
      romGlyph(graph.session.video, code).pixels.forEach((lit, at) => {
        if (!lit) return;
        const along = (index * ROM_GLYPH_SIZE + (at % ROM_GLYPH_SIZE)) * size;
        const below = Math.floor(at / ROM_GLYPH_SIZE) * size;
        const [first, last] = [place(along, below), place(along + size - 1, below + size - 1)];
        painter.canvas.fill(painter.onPage(between(first.x, first.y, last.x, last.y)), this.settings.colour);
      });
    });
  }
}

function write(graph: Graph, x: number, y: number, words: string): number {
  const lettering = new Lettering(graph.settings, words);
  graph.paint((painter) => lettering.draw(graph, painter, x, y));
  return lettering.width;
}

const TextString = text("TextString");

export const textRoutines = {
  OutTextXY: procedure("Draws text.", [...POSITION, TextString], (graph, { X, Y, TextString }) =>
    write(graph, X, Y, TextString),
  ),
  OutText: procedure("Draws text at the current position, and moves on.", [TextString], (graph, { TextString }) => {
    const { x, y, text } = graph.settings;
    const width = write(graph, x, y, TextString);
    if (text.Direction !== VERTICAL && text.Horiz === LEFT_TEXT) moveTo(graph, x + width, y);
  }),
  TextWidth: routine(
    "A string's width.",
    [TextString],
    word,
    ({ settings }, { TextString }) => new Lettering(settings, TextString).width,
  ),
  TextHeight: routine("The font's height.", [TextString], word, ({ settings }) => new Lettering(settings, "").height),
  SetTextStyle: procedure(
    "Chooses a font, a direction and a size from 1 to 10.",
    [word("Font"), word("Direction"), word("CharSize")],
    (graph, { Font, Direction, CharSize }) => {
      if (Font > LAST_FONT) graph.report(RESULTS.grInvalidFontNum);
      else Object.assign(graph.settings.text, { Font, Direction, CharSize: Math.min(CharSize, LARGEST_SIZE) });
    },
  ),
  SetTextJustify: procedure(
    "Chooses which point of text is placed.",
    [word("Horiz"), word("Vert")],
    (graph, values) => {
      if (Math.max(values.Horiz, values.Vert) > TOP_TEXT) graph.report(RESULTS.grError);
      else Object.assign(graph.settings.text, values);
    },
  ),
  SetUserCharSize: procedure(
    "Scales stroked fonts freely.",
    [word("MultX"), word("DivX"), word("MultY"), word("DivY")],
    ({ settings }, { MultX, DivX, MultY, DivY }) => {
      const [x, y] = [MultX / DivX, MultY / DivY].map((scale) => clamp(scale || 0, 0, LARGEST_SCALE));
      settings.userScale = { x, y };
      settings.text.CharSize = 0;
    },
  ),
  GetTextSettings: procedure("Reads the text style.", [pointer(TextSettingsType)("TextInfo")], (graph, { TextInfo }) =>
    Object.assign(TextInfo, graph.settings.text),
  ),
};
