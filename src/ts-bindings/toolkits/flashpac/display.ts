// The video mode, the page and the cursor.
import { area } from "realmode/engines";
import { int, ref, word } from "realmode/host-calls";
import { procedure, routine, type FlashPac } from "./context.js";
import { setWindow } from "./drawing.js";
import { MONOCHROME_CURSOR, MONOCHROME_MODE, MONOCHROME_SEGMENT, NORMAL_ATTRIBUTE } from "./variables.js";

const COLOUR_SEGMENT = 0xb800;
const COLOUR_CURSOR = 0x0607;
const PARAGRAPHS_PER_WIDE_PAGE = 0x100;
const WIDE = 80;
const NARROW = 40;
/** The original's window starts out one row longer than the screen. */
const FIRST_BOTTOM_ROW = 25;
const CURSOR_OFF = 0x2020;

const output = ref(word);

function notePage({ globals, video }: FlashPac): void {
  const pageSize = globals.VioCols < WIDE ? PARAGRAPHS_PER_WIDE_PAGE / 2 : PARAGRAPHS_PER_WIDE_PAGE;
  globals.VioPage = video.activePage;
  globals.VioBaseSeg =
    globals.VioMode === MONOCHROME_MODE ? MONOCHROME_SEGMENT : COLOUR_SEGMENT + video.activePage * pageSize;
}

function setCursor(fp: FlashPac, shape: number): void {
  fp.shapeCursor(shape >> 8, shape);
}

function startVideo(fp: FlashPac): void {
  const { globals, video } = fp;
  const isMonochrome = video.mode.number === MONOCHROME_MODE;
  globals.VioMode = video.mode.number;
  globals.VioCols = video.columns;
  globals.CheckSnow = Number(!isMonochrome);

  globals.InsMode = 0;
  // Crt has set its own.
  if (!fp.state.crt) {
    globals.TextAttr = NORMAL_ATTRIBUTE;
    setWindow(fp, area(0, 0, (video.columns === WIDE ? WIDE : NARROW) - 1, FIRST_BOTTOM_ROW));
  }
  notePage(fp);
  setCursor(fp, isMonochrome ? MONOCHROME_CURSOR : COLOUR_CURSOR);
}

export const displayRoutines = {
  VioInit: procedure("Sets the video variables from the present mode. Call it before you draw.", [], startVideo),
  InitVideo: procedure("Sets a video mode, then calls `VioInit`.", [int("Mode")], (fp, { Mode }) => {
    fp.video.setMode(Mode & 0x7f, { keepMemory: (Mode & 0x80) !== 0 });
    startVideo(fp);
  }),
  SetVideoPage: procedure("Shows a page, and draws on it from now on.", [int("PageNo")], (fp, { PageNo }) => {
    if (PageNo >= 0 && PageNo < fp.video.mode.pages) fp.video.activePage = PageNo;
    notePage(fp);
  }),
  BorderColor: procedure("Sets the colour of the screen's border.", [int("Color")], ({ video }, { Color }) =>
    video.palette.setBackground(Color & 0xff),
  ),
  GetVideoMode: routine("Gives `VioMode`.", [], int, ({ globals }) => globals.VioMode),
  GetVideoCols: routine("Gives `VioCols`.", [], int, ({ globals }) => globals.VioCols),
  GetVideoPage: routine("Gives `VioPage`.", [], int, ({ globals }) => globals.VioPage),
  GetVideoInfo: procedure(
    "Reads `VioBaseSeg`, `VioCols`, `VioPage` and `VioMode`.",
    [output("BaseSeg"), output("Cols"), output("Pg"), output("Mode")],
    ({ globals }, { BaseSeg, Cols, Pg, Mode }) => {
      ({ VioBaseSeg: BaseSeg.value, VioCols: Cols.value, VioPage: Pg.value, VioMode: Mode.value } = globals);
    },
  ),

  GotoxyAbs: procedure("Moves the cursor, whatever the window.", [int("x"), int("y")], (fp, { x, y }) =>
    fp.moveCursor(x - 1, y - 1),
  ),
  WhereXAbs: routine("Gives the cursor's column.", [], int, (fp) => fp.video.getCursor(fp.globals.VioPage).column + 1),
  WhereYAbs: routine("Gives the cursor's row.", [], int, (fp) => fp.video.getCursor(fp.globals.VioPage).row + 1),
  GetCursorSize: routine("Gives `VioCursor`.", [], word, ({ globals }) => globals.VioCursor),
  SetCursorSize: procedure(
    "Sets the text cursor's first and last lines. In C the last line comes first.",
    [int("StScan"), int("SpScan")],
    (fp, { StScan, SpScan }) => fp.shapeCursor(StScan, SpScan),
  ),
  /** What C links as `SetCursorSize`: the original library swaps the two, and its examples count on that. */
  SetCursorLines: {
    ...procedure("", [int("SpScan"), int("StScan")], (fp, { StScan, SpScan }) => fp.shapeCursor(StScan, SpScan)),
    hidden: true,
    cName: "SetCursorSize",
  },
  HideCursor: procedure("Hides the text cursor.", [], (fp) => setCursor(fp, fp.globals.VioCursor | CURSOR_OFF)),
  ShowCursor: procedure("Shows the text cursor.", [], (fp) => setCursor(fp, fp.globals.VioCursor & ~CURSOR_OFF)),
};
