import { Pointer, pointerShape, type ButtonHistory } from "realmode/engines";
import {
  boolean,
  callFar,
  declarations,
  defineToolkit,
  farPointer,
  int,
  pointer,
  record,
  shape,
  variable,
  word,
  type Session,
  type Stored,
  type ValueOf,
} from "realmode/host-calls";

const ResetRec = record("ResetRec", { Exists: boolean, NoButtons: int });
const LocRec = record("LocRec", { ButtonStatus: int, OpCount: int, Column: int, Row: int });
const MoveRec = record("MoveRec", { HPlace: int, VPlace: int });

const variables = {
  TheMouse: variable("A record to pass to `MOUSE_RESET`.", ResetRec),
  StaMouse: variable("A record to pass for positions and button histories.", LocRec),
  NewMouse: variable("A record to pass to `MOUSE_GET_MOTION`.", MoveRec),
};

const stateShape = shape.record({
  hasUserTask: shape.boolean,
  /** What the driver's calls are passed on to. */
  userTask: shape.farPointer,
});
type State = Stored<typeof stateShape>;

interface TpMouse {
  readonly mouse: Pointer;
  readonly state: State;
  readonly session: Session<typeof variables, State>;
}

const { procedure } = declarations<TpMouse>();
const status = pointer(LocRec)("StaMouse");
const range = [int("Minimum"), int("Maximum")] as const;

function report(into: ValueOf<typeof LocRec>, { buttons, count, x, y }: ButtonHistory): void {
  Object.assign(into, { ButtonStatus: buttons, OpCount: count, Column: x, Row: y });
}

function shapeRoutine(what: string, shape: string): ReturnType<typeof procedure<readonly []>> {
  return procedure(`Makes the graphics pointer ${what}.`, [], ({ mouse }) => mouse.setShape(pointerShape(shape)));
}

export const toolkit = defineToolkit({
  name: "tpmouse",
  title: "The MOUSE unit for Turbo Pascal 5",
  unit: "Mouse",
  about: "The mouse driver's functions under names. Positions are the driver's pixels, 8 to a text cell.",
  readings: [
    "Positions count from 0, as the manual's own conversions imply.",
    "The manual names no record types, and uses its records without declaring them; so the unit declares them too.",
    "Motion is counted from the last `MOUSE_GET_MOTION`, and a button query clears only that button's history.",
    "The user task gets the registers of INT 33h function 0Ch, but the program's own DS, so an ordinary far procedure will do. It is taken out when the program ends.",
    "The five pointer shapes are our own drawings.",
  ],
  sdk: { unitAliases: ["TpMouse"] },
  types: { ResetRec, LocRec, MoveRec },
  variables,
  state: (): State => ({ hasUserTask: false, userTask: 0 }),
  stored: { state: stateShape, migrations: [{}] },
  context: (session: TpMouse["session"]): TpMouse => ({ mouse: new Pointer(session), state: session.state, session }),
  handlers: {
    /** The driver calls with its own DS, with which a Pascal procedure would miss its variables. */
    *event({ session, state }) {
      const { ax, bx, cx, dx, si, di } = session.registers;
      yield* callFar(state.userTask, { ax, bx, cx, dx, si, di, ds: session.guest.dataSegment });
    },
  },
  exit({ mouse, state }) {
    if (state.hasUserTask) mouse.setHandler(0, 0);
  },
  routines: {
    MOUSE_RESET: procedure(
      "Resets the driver and describes the mouse.",
      [pointer(ResetRec)("TheMouse")],
      ({ mouse }, { TheMouse }) => {
        TheMouse.NoButtons = mouse.reset();
        TheMouse.Exists = TheMouse.NoButtons > 0;
      },
    ),
    MOUSE_SHOW_CURSOR: procedure("Shows the pointer.", [], ({ mouse }) => mouse.show()),
    MOUSE_HIDE_CURSOR: procedure("Hides the pointer.", [], ({ mouse }) => mouse.hide()),
    MOUSE_GET_POSITION: procedure("Reads the buttons and the position.", [status], ({ mouse }, { StaMouse }) =>
      report(StaMouse, { ...mouse.status(), count: StaMouse.OpCount }),
    ),
    MOUSE_SET_POSITION: procedure("Moves the pointer.", [int("Column"), int("Row")], ({ mouse }, { Column, Row }) =>
      mouse.moveTo(Column, Row),
    ),
    MOUSE_GET_BUTTON_PRESS: procedure(
      "Counts a button's presses since the last call, and says where the last was.",
      [int("Button"), status],
      ({ mouse }, { Button, StaMouse }) => report(StaMouse, mouse.presses(Button)),
    ),
    MOUSE_GET_BUTTON_RELEASE: procedure(
      "Counts a button's releases since the last call, and says where the last was.",
      [int("Button"), status],
      ({ mouse }, { Button, StaMouse }) => report(StaMouse, mouse.releases(Button)),
    ),
    MOUSE_SET_HOR_RANGE: procedure("Limits the pointer's columns.", range, ({ mouse }, { Minimum, Maximum }) =>
      mouse.limitX(Minimum, Maximum),
    ),
    MOUSE_SET_VER_RANGE: procedure("Limits the pointer's rows.", range, ({ mouse }, { Minimum, Maximum }) =>
      mouse.limitY(Minimum, Maximum),
    ),
    MOUSE_SET_DEFAULT_CURSOR: shapeRoutine("an arrow", "arrow"),
    MOUSE_SET_CHECK_CURSOR: shapeRoutine("a check mark", "check"),
    MOUSE_SET_HAND_CURSOR: shapeRoutine("a hand", "hand"),
    MOUSE_SET_CROSS_CURSOR: shapeRoutine("a cross", "cross"),
    MOUSE_SET_CLOCK_CURSOR: shapeRoutine("an hourglass", "hourglass"),
    MOUSE_SET_TEXT_CURSOR: procedure(
      "Chooses a text pointer made of two masks (type 0), or the hardware cursor and its lines (type 1).",
      [word("CursorType"), word("ScreenMask"), word("CursorMask")],
      ({ mouse }, { CursorType, ScreenMask, CursorMask }) => mouse.setTextCursor(CursorType, ScreenMask, CursorMask),
    ),
    MOUSE_SET_GRAPHIC_CURSOR: procedure(
      "Takes the graphics pointer from 32 words in memory.",
      [int("XHot"), int("YHot"), word("MaskSeg"), word("MaskOff")],
      ({ mouse }, { XHot, YHot, MaskSeg, MaskOff }) =>
        mouse.setGraphicsCursor(XHot, YHot, farPointer(MaskSeg, MaskOff)),
    ),
    MOUSE_GET_MOTION: procedure(
      "Reads the mickeys moved since the last call.",
      [pointer(MoveRec)("NewMouse")],
      ({ mouse }, { NewMouse }) => {
        ({ x: NewMouse.HPlace, y: NewMouse.VPlace } = mouse.motion());
      },
    ),
    MOUSE_LIGHT_PEN_ON: procedure("Lets both buttons together act as a light pen.", [], ({ mouse }) =>
      mouse.setLightPen(true),
    ),
    MOUSE_LIGHT_PEN_OFF: procedure("Stops that.", [], ({ mouse }) => mouse.setLightPen(false)),
    MOUSE_SET_USER_TASK: procedure(
      "Has a far procedure called for the events in the mask.",
      [word("Mask"), word("TaskSeg"), word("TaskOff")],
      ({ mouse, state, session }, { Mask, TaskSeg, TaskOff }) => {
        state.hasUserTask = Mask !== 0;
        state.userTask = farPointer(TaskSeg, TaskOff);
        mouse.setHandler(Mask, state.userTask && session.farEntry("event"));
      },
    ),
    MOUSE_SET_MICKEY_RATIO: procedure(
      "Sets the mickeys for eight pixels.",
      [int("Horizontal"), int("Vertical")],
      ({ mouse }, { Horizontal, Vertical }) => mouse.setRatio(Horizontal, Vertical),
    ),
  },
});
