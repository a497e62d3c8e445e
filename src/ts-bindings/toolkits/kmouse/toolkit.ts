import { Key, Keyboard, Pointer } from "realmode/engines";
import {
  boolean,
  byte,
  declarations,
  defineToolkit,
  MouseCondition,
  shape,
  variable,
  word,
  type Session,
  type Stored,
} from "realmode/host-calls";

const DIRECTIONS = { MoveRight: 0x01, MoveLeft: 0x02, MoveDown: 0x04, MoveUp: 0x08, MoveAll: 0x0f } as const;
const EVENTS = {
  MouseMoved: MouseCondition.Moved,
  MouseLBPressed: MouseCondition.LeftPressed,
  MouseLBReleased: MouseCondition.LeftReleased,
  MouseRBPressed: MouseCondition.RightPressed,
  MouseRBReleased: MouseCondition.RightReleased,
  MouseMBPressed: MouseCondition.MiddlePressed,
  MouseMBReleased: MouseCondition.MiddleReleased,
} as const;

/** Enter, Esc and the space bar, each with its scan code. */
const USUAL_BUTTON_KEYS = [0x1c0d, 0x011b, 0x3920];
const BUTTON_EVENTS = [
  MouseCondition.LeftPressed | MouseCondition.LeftReleased,
  MouseCondition.RightPressed | MouseCondition.RightReleased,
  MouseCondition.MiddlePressed | MouseCondition.MiddleReleased,
];

const variables = {
  HasMouse: variable("Whether a driver was found at start-up.", boolean),
  MouseVerified: variable("Whether `ResetMouse` has found the mouse.", boolean),
  GoodMouse: variable("Whether the driver can save its state.", boolean),
};

const axisShape = shape.record({
  delay: shape.word,
  /** Movements since the last key. */
  count: shape.word,
});
type Axis = Stored<typeof axisShape>;

const stateShape = shape.record({
  directions: shape.byte,
  buttonKeys: shape.fixedList(shape.word, BUTTON_EVENTS.length),
  horizontal: axisShape,
  vertical: axisShape,
  atStart: shape.bytes(),
  saved: shape.nullable(shape.bytes()),
});
type State = Stored<typeof stateShape>;

class KMouse {
  readonly mouse: Pointer;
  readonly state: State;
  private readonly keyboard: Keyboard;

  constructor(readonly session: Session<typeof variables, State>) {
    this.mouse = new Pointer(session);
    this.keyboard = new Keyboard(session);
    this.state = session.state;
  }

  typeKeysFor(conditions: number): void {
    const { horizontal, vertical, buttonKeys } = this.state;
    const { MoveRight, MoveLeft, MoveDown, MoveUp } = DIRECTIONS;
    if (conditions & MouseCondition.Moved) {
      const { x, y } = this.mouse.motion();
      if (x !== 0) this.move(horizontal, x > 0 ? MoveRight : MoveLeft, x > 0 ? Key.Right : Key.Left);
      if (y !== 0) this.move(vertical, y > 0 ? MoveDown : MoveUp, y > 0 ? Key.Down : Key.Up);
    }
    for (const [button, key] of buttonKeys.entries()) {
      if (conditions & BUTTON_EVENTS[button] && key !== 0) this.keyboard.put(key);
    }
  }

  private move(axis: Axis, direction: number, key: Key): void {
    if (!(this.state.directions & direction) || ++axis.count < axis.delay) return;
    axis.count = 0;
    this.keyboard.put(key);
  }
}

const { procedure } = declarations<KMouse>();

export const toolkit = defineToolkit({
  name: "kmouse",
  title: "KMouse",
  unit: "KMouse",
  about: "Turns movements and buttons into keys in the BIOS's buffer, for a Turbo Pascal program that knows no mouse.",
  readings: [
    "No key is typed before `InitMouse`, though the manual once says that `uses KMouse` is enough.",
    "Movement types the arrow keys. A delay counts the driver's reports of movement along that axis.",
    "A button's key is its scan code times 256 plus its character. The defaults are Enter, Esc and the space bar.",
    "The driver's state is saved at start-up and put back however the program ends.",
  ],
  constants: { ...DIRECTIONS, ...EVENTS },
  variables,
  state: (): State => ({
    directions: DIRECTIONS.MoveAll,
    buttonKeys: [...USUAL_BUTTON_KEYS],
    horizontal: { delay: 1, count: 0 },
    vertical: { delay: 3, count: 0 },
    atStart: new Uint8Array(),
    saved: null,
  }),
  stored: { state: stateShape },
  context: (session: Session<typeof variables, State>) => new KMouse(session),
  start({ mouse, state, session: { globals } }) {
    state.atStart = mouse.saveState();
    globals.HasMouse = globals.GoodMouse = state.atStart.length > 0;
  },
  exit: ({ mouse, state }) => mouse.restoreState(state.atStart),
  handlers: { event: (kmouse) => kmouse.typeKeysFor(kmouse.session.registers.ax) },
  routines: {
    ResetMouse: procedure(
      "Resets the driver, which stops the keys, and sets `MouseVerified`.",
      [],
      ({ mouse, session }) => {
        session.globals.MouseVerified = mouse.reset() > 0;
      },
    ),
    InitMouse: procedure(
      "Starts typing keys for the events in the mask.",
      [word("Mask")],
      ({ mouse, session }, { Mask }) => {
        mouse.motion();
        mouse.setHandler(Mask, session.farEntry("event"));
      },
    ),
    SetMouseMotion: procedure(
      "Chooses the directions that type keys.",
      [byte("Direction")],
      ({ state }, { Direction }) => {
        state.directions = Direction;
      },
    ),
    SetMouseButtons: procedure(
      "Chooses each button's key.",
      [word("LB"), word("RB"), word("MB")],
      ({ state }, { LB, RB, MB }) => {
        state.buttonKeys = [LB, RB, MB];
      },
    ),
    SetMouseDelay: procedure(
      "Sets how many movements make a key.",
      [word("VDelay"), word("HDelay")],
      ({ state }, { VDelay, HDelay }) => {
        state.vertical = { delay: VDelay, count: 0 };
        state.horizontal = { delay: HDelay, count: 0 };
      },
    ),
    SaveMouse: procedure("Saves the driver's state.", [], ({ mouse, state }) => (state.saved = mouse.saveState())),
    RestoreMouse: procedure(
      "Puts the saved state back.",
      [],
      ({ mouse, state }) => state.saved && mouse.restoreState(state.saved),
    ),
  },
});
