import { addressOf, boolean, byte, ref, word } from "realmode/host-calls";
import { toneOf } from "./boxes.js";
import { procedure, routine, type Magic } from "./context.js";
import { NORMAL_ATTRIBUTE } from "./crt/crt.js";
import { hideCursor } from "./display.js";
import { CLOSE_FILES } from "./files.js";
import { detect, DRIVERS } from "./graph/drivers.js";
import { moveTo } from "./graph/shapes.js";
import { resetMouse, showPointer } from "./input.js";

/** The first and last scan lines: little, then big. */
const COLOUR_CURSORS = [0x0607, 0x0007];
const MONOCHROME_CURSORS = [0x0b0c, 0x000d];

function shapeCursor({ session, state, display, graph }: Magic): void {
  const shapes = display.colours === 2 ? MONOCHROME_CURSORS : COLOUR_CURSORS;
  if (!graph.surface) session.video.cursorShape = shapes[Number(state.bigCursor)];
}

function setCursor(magic: Magic, big: boolean): void {
  magic.state.bigCursor = big;
  shapeCursor(magic);
}

/** The mouse driver learns the new screen's size by a reset. */
function changeMode(magic: Magic, change: () => boolean): void {
  const { pointerShown } = magic.state;
  showPointer(magic, false);
  magic.globals.Problem = !change();
  if (!magic.globals.Problem) {
    magic.state.maps = [];
    magic.crt.window = magic.crt.screen.whole;
    resetMouse(magic);
  }
  showPointer(magic, pointerShown);
}

function startGraphics(magic: Magic, driver: number, mode: number): void {
  Object.assign(magic.globals, { Gd: driver, Gm: mode });
  changeMode(magic, () => magic.graph.start(driver, mode));
}

function graphicsRoutine(summary: string, driver: number, mode: number): ReturnType<typeof procedure<readonly []>> {
  const start = procedure(summary, [], (magic) => {
    if (driver === DRIVERS.Detect) startGraphics(magic, ...detect(magic.session));
    else startGraphics(magic, driver, mode);
  });
  return { ...start, pascalBody: `  StartGraphics(${driver}, ${mode})` };
}

function showText(magic: Magic): void {
  changeMode(magic, () => (magic.graph.close(), true));
  magic.crt.clear();
  if (magic.state.bigCursor) shapeCursor(magic);
}

const CLOSE_GRAPH = "  if ShowsGraphics then CloseGraph;";
const textScreen = procedure("Goes back to a clear text screen.", [], showText);
const cleanUpScreen = procedure(
  "Ends graphics, clears the screen to grey on black and closes the files.",
  [],
  (magic) => {
    showPointer(magic, false);
    magic.crt.settings.TextAttr = NORMAL_ATTRIBUTE;
    magic.state.reading.position = 0;
    showText(magic);
  },
);

/** The original linked the font into the program. Here every font is always at hand. */
const linkFont = procedure(
  "Has a stroked font ready for `SetTextStyle`.",
  [],
  ({ globals }) => (globals.Problem = false),
);

export const videoRoutines = {
  BestVideo: graphicsRoutine("Starts the card's best graphics.", DRIVERS.Detect, 0),
  CGAVideo: graphicsRoutine("Starts 320 by 200 in 4 colours.", DRIVERS.CGA, 0),
  EGAVideo: graphicsRoutine("Starts 640 by 350 in 16 colours.", DRIVERS.EGA, 1),
  VGAVideo: graphicsRoutine("Starts 640 by 480 in 16 colours.", DRIVERS.VGA, 2),
  HercVideo: graphicsRoutine("Starts 720 by 348 in 2 colours.", DRIVERS.HercMono, 0),
  AdoptGraphics: {
    ...procedure("", [boolean("Started")], (magic, { Started }) => changeMode(magic, () => Started)),
    hidden: true,
  },
  ShowsGraphics: { ...routine("", [], boolean, ({ graph }) => graph.surface !== undefined), hidden: true },
  TextVideo: { ...textScreen, pascalBody: `${CLOSE_GRAPH}\n  TextScreen` },
  TextScreen: { ...textScreen, hidden: true },
  CleanUp: { ...cleanUpScreen, pascalBody: `${CLOSE_FILES}\n${CLOSE_GRAPH}\n  CleanUpScreen` },
  CleanUpScreen: { ...cleanUpScreen, hidden: true },
  ShareCrt: {
    ...procedure("", [ref(byte)("Attribute"), ref(word)("First"), ref(word)("Last")], ({ state }, values) => {
      const [TextAttr, WindMin, WindMax] = [values.Attribute, values.First, values.Last].map(
        (one) => addressOf(one) ?? 0,
      );
      state.sharedCrt = { TextAttr, WindMin, WindMax };
    }),
    hidden: true,
  },
  XClear: procedure("Clears the screen to `MainBack`.", [], ({ crt, graph, display, globals }) => {
    const colour = toneOf(display, globals.MainBack);
    globals.Problem = false;
    if (graph.surface) {
      display.fill(display.whole, colour);
      return moveTo(graph, 0, 0);
    }
    crt.settings.TextAttr = (crt.settings.TextAttr & 0x8f) | ((globals.MainBack & 0x07) << 4);
    crt.erase(display.whole);
    crt.goTo(1, 1);
  }),
  BigCursor: procedure("Makes the cursor a block.", [], (magic) => setCursor(magic, true)),
  LittleCursor: procedure("Makes the cursor an underline.", [], (magic) => setCursor(magic, false)),
  HideCursor: procedure("Hides the cursor until it next moves.", [], ({ session }) => hideCursor(session)),
  Gothic: linkFont,
  SansSerif: linkFont,
  Small: linkFont,
  Triplex: linkFont,
};
