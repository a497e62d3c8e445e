import { between, contains, Pointer, pointerShape, Speaker } from "realmode/engines";
import {
  boolean,
  declarations,
  defineToolkit,
  int,
  MouseButton,
  nothing,
  variable,
  word,
  type Session,
} from "realmode/host-calls";
import { DRAWINGS, SHAPES } from "./shapes.js";

const BUTTONS = [MouseButton.Left, MouseButton.Right, MouseButton.Middle];
const [LEFT, RIGHT, MIDDLE] = BUTTONS.map((button) => 1 << button);
const ANY = LEFT | RIGHT | MIDDLE;
const NO_MOUSE = 10;
const NO_PAGE = -1;
const KEEP_ATTRIBUTE = 0xff00;
const BLIP_HERTZ = 1000;
const BLIP_SECONDS = 0.05;

const variables = {
  MouseX: variable("The pointer's x at the last `GetMXY` or `MouseStat`.", int),
  MouseY: variable("The pointer's y at the last `GetMXY` or `MouseStat`.", int),
  PressedMouseX: variable("The x of the last press that `MouseStat` saw.", int),
  PressedMouseY: variable("The y of the last press that `MouseStat` saw.", int),
  ReleasedMouseX: variable("The x of the last release that `MouseStat` saw.", int),
  ReleasedMouseY: variable("The y of the last release that `MouseStat` saw.", int),
  MouseButton: variable("`LeftB`, `RightB` or `MiddleB`: the last button that `MouseStat` saw used.", word),
  NumberofButtons: variable("2 for two or three buttons, 10 without a mouse, else 0.", word),
  Installed: variable("Whether a driver was found at start-up.", boolean),
  Showing: variable("Whether `ShowMouse` came after the last `HideMouse`, and there is a mouse.", boolean),
};

type MouserSession = Session<typeof variables>;

interface Mouser {
  readonly mouse: Pointer;
  readonly speaker: Speaker;
  readonly globals: MouserSession["globals"];
}

const { routine, procedure, task } = declarations<Mouser>();
const corners = [int("X1"), int("Y1"), int("X2"), int("Y2")] as const;

function buttonTest(which: string, mask: number): ReturnType<typeof routine<readonly [], typeof boolean>> {
  return routine(`Whether ${which} is down.`, [], boolean, ({ mouse }) => (mouse.status().buttons & mask) !== 0);
}

function hitTest(which: string, mask: number): ReturnType<typeof routine<typeof corners, typeof boolean>> {
  return routine(`Whether ${which} is down inside a rectangle.`, corners, boolean, ({ mouse }, { X1, Y1, X2, Y2 }) => {
    const { buttons, x, y } = mouse.status();
    return (buttons & mask) !== 0 && contains(between(X1, Y1, X2, Y2), x, y);
  });
}

function readPosition({ mouse, globals }: Mouser): void {
  ({ x: globals.MouseX, y: globals.MouseY } = mouse.status());
}

function readButtons({ mouse, globals }: Mouser): void {
  for (const button of BUTTONS) {
    const [pressed, released] = [mouse.presses(button), mouse.releases(button)];
    if (pressed.count > 0) ({ x: globals.PressedMouseX, y: globals.PressedMouseY } = pressed);
    if (released.count > 0) ({ x: globals.ReleasedMouseX, y: globals.ReleasedMouseY } = released);
    if (pressed.count + released.count > 0) globals.MouseButton = button + 1;
  }
}

export const toolkit = defineToolkit({
  name: "mouser",
  title: "Mouser!, registered edition",
  unit: "Mouser",
  about: `Daniel Dioguardi's mouse unit for Turbo Pascal, also under the names \`Mouser55\` and \`Mouser60\`. Positions are
the driver's pixels from 0,0, 8 to a text cell.`,
  readings: [
    "The unit resets the driver at start-up.",
    "The `HitIn` routines are functions of integers, and their rectangles include the edges.",
    "The 29 shapes are numbers here, and our own drawings. Any other number leaves the pointer as it is.",
    "The shape `Circle` hides Graph's procedure in a program that names Mouser after Graph. Write `Graph.Circle` there.",
    "Without a mouse no button is ever down, `Showing` stays false, and the positions stay 0.",
    "`DefineTCursor` replaces the character under the pointer and keeps its colours.",
    "`Blip` is 1000 Hz for a twentieth of a second.",
  ],
  sdk: { unitAliases: ["Mouser55", "Mouser60"] },
  constants: { LeftB: 1, RightB: 2, MiddleB: 3, ...SHAPES },
  aliases: { DefineMouseCursor: "DefineTCursor" },
  variables,
  context: (session: MouserSession): Mouser => ({
    mouse: new Pointer(session),
    speaker: new Speaker(session),
    globals: session.globals,
  }),
  start({ mouse, globals }) {
    const buttons = mouse.reset();
    globals.Installed = buttons > 0;
    globals.NumberofButtons = buttons === 0 ? NO_MOUSE : buttons === 2 || buttons === 3 ? 2 : 0;
  },
  routines: {
    Blip: task("Sounds a short beep.", [], nothing, ({ speaker }) => speaker.beep(BLIP_HERTZ, BLIP_SECONDS)),
    ShowMouse: procedure("Shows the pointer.", [], ({ mouse, globals }) => {
      mouse.show();
      globals.Showing = mouse.present;
    }),
    HideMouse: procedure("Hides the pointer. Each call needs a `ShowMouse`.", [], ({ mouse, globals }) => {
      mouse.hide();
      globals.Showing = false;
    }),
    GetMXY: procedure("Updates `MouseX` and `MouseY`.", [], readPosition),
    ButtonPressed: buttonTest("any button", ANY),
    LButtonPressed: buttonTest("the left button", LEFT),
    RButtonPressed: buttonTest("the right button", RIGHT),
    MButtonPressed: buttonTest("the middle button", MIDDLE),
    MouseStat: procedure("Updates every position, and `MouseButton`.", [], (mouser) => {
      readButtons(mouser);
      readPosition(mouser);
    }),
    PutMouseXY: procedure("Moves the pointer.", [int("MouseX"), int("MouseY")], ({ mouse }, { MouseX, MouseY }) =>
      mouse.moveTo(MouseX, MouseY),
    ),
    MouseHRange: procedure("Limits the pointer across.", [int("MouseHMin"), int("MouseHMax")], ({ mouse }, given) =>
      mouse.limitX(given.MouseHMin, given.MouseHMax),
    ),
    MouseVRange: procedure(
      "Limits the pointer up and down.",
      [int("MouseVMin"), int("MouseVMax")],
      ({ mouse }, given) => mouse.limitY(given.MouseVMin, given.MouseVMax),
    ),
    DefineTCursor: procedure(
      "Makes a character the text pointer.",
      [int("CursorChoice")],
      ({ mouse }, { CursorChoice }) => mouse.setTextCursor(0, KEEP_ATTRIBUTE, CursorChoice & 0xff),
    ),
    DefineGCursor: procedure(
      "Chooses the graphics pointer's shape.",
      [int("Cursortype")],
      ({ mouse }, { Cursortype }) => {
        const drawings = Object.values(DRAWINGS);
        if (Cursortype in drawings) mouse.setShape(pointerShape(drawings[Cursortype]));
      },
    ),
    DisplayPage: routine("The page that the pointer is drawn on, or -1 without a mouse.", [], int, ({ mouse }) =>
      mouse.present ? mouse.page : NO_PAGE,
    ),
    SetDisplayPage: procedure(
      "Chooses the page that the pointer is drawn on.",
      [int("Page")],
      ({ mouse }, { Page }) => (mouse.page = Page),
    ),
    MouseLanguage: routine("The number of the driver's language.", [], int, ({ mouse }) => mouse.language),
    SetMouseLanguage: procedure(
      "Sets the driver's language by its number.",
      [int("Language")],
      ({ mouse }, { Language }) => (mouse.language = Language),
    ),
    HitIn: hitTest("any button", ANY),
    HitInL: hitTest("the left button", LEFT),
    HitInR: hitTest("the right button", RIGHT),
    HitInM: hitTest("the middle button", MIDDLE),
  },
});
