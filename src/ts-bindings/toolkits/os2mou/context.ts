import { area, contains, Pointer, type Point } from "realmode/engines";
import {
  declarations,
  MouseCondition,
  shape,
  type MouseReport,
  type Routine,
  type Session,
  type Stored,
} from "realmode/host-calls";

export const ERRORS = {
  NO_ERROR: 0,
  ERROR_MOUSE_NO_DEVICE: 385,
  ERROR_MOUSE_INV_PARMS: 387,
  ERROR_MOUSE_NO_DATA: 393,
  ERROR_MOU_DETACHED: 466,
  ERROR_MOUSE_NO_CONSOLE: 501,
  ERROR_MOU_EXTENDED_SG: 505,
} as const;

export const FLAGS = {
  MOUSE_MOTION: 0x01,
  MOUSE_MOTION_WITH_BN1_DOWN: 0x02,
  MOUSE_BN1_DOWN: 0x04,
  MOUSE_MOTION_WITH_BN2_DOWN: 0x08,
  MOUSE_BN2_DOWN: 0x10,
  MOUSE_MOTION_WITH_BN3_DOWN: 0x20,
  MOUSE_BN3_DOWN: 0x40,
  MOUSE_QUEUEBUSY: 0x01,
  MOUSE_BLOCKREAD: 0x02,
  MOUSE_FLUSH: 0x04,
  MOUSE_UNSUPPORTED_MODE: 0x08,
  MOUSE_DISABLED: 0x100,
  MOUSE_MICKEYS: 0x200,
  MOU_NOWAIT: 0,
  MOU_WAIT: 1,
} as const;

export const EVERY_EVENT = 0x7f;
export const QUEUE_LENGTH = 10;
export const LARGEST_SCALE = 0x7fff;
const BUTTONS = [0, 1, 2];
const DRIVER_WIDTH = 640;
const EVERYWHERE = area(-Infinity, -Infinity, Infinity, Infinity);

const { word } = shape;
const figure = shape.integer();
/** A session starts with a rectangle that has no ends. */
const edge = shape.number(-Infinity, Infinity);
const scale = shape.integer(1, LARGEST_SCALE);
const image = shape.record({ columns: word, rows: word, hotColumn: figure, hotRow: figure, bytes: shape.bytes() });

export const stateShape = shape.record({
  buttons: word,
  eventMask: word,
  status: word,
  queue: shape.list(shape.record({ fs: word, row: figure, col: figure, time: shape.count }), QUEUE_LENGTH),
  /** Where the pointer is not drawn. */
  collision: shape.nullable(shape.record({ left: edge, top: edge, right: edge, bottom: edge })),
  drawn: shape.boolean,
  rowScale: scale,
  colScale: scale,
  textShape: shape.nullable(image),
  graphicsShape: shape.nullable(image),
});

export type PointerImage = Stored<typeof image>;
export type State = Stored<typeof stateShape>;

export function initialState(): State {
  return {
    buttons: 0,
    eventMask: 0,
    status: 0,
    queue: [],
    collision: EVERYWHERE,
    drawn: false,
    rowScale: 16,
    colScale: 8,
    textShape: null,
    graphicsShape: null,
  };
}

/** The bit that says a button is down: one for a mouse in motion, the next for one at rest. */
function buttonBit(button: number, moving: boolean): number {
  return (moving ? FLAGS.MOUSE_MOTION_WITH_BN1_DOWN : FLAGS.MOUSE_BN1_DOWN) << (2 * button);
}

export class Os2Mouse {
  readonly mouse: Pointer;
  readonly state: State;

  constructor(readonly session: Session<Record<never, never>, State>) {
    this.mouse = new Pointer(session);
    this.state = session.state;
    session.onClose(session.mouse.observe((report) => this.observe(report)));
  }

  get inText(): boolean {
    return this.session.video.mode.model === "text";
  }

  /** In cells or pixels. */
  get size(): Point {
    const { mode, columns, rows } = this.session.video;
    return this.inText ? { x: columns, y: rows } : { x: mode.width, y: mode.height };
  }

  position(units: Point = this.mouse.status()): Point {
    return this.inText ? this.mouse.toCell(units) : { x: Math.floor(units.x / this.unitsPerPixel), y: units.y };
  }

  moveTo(place: Point): void {
    const { x, y } = this.inText ? this.mouse.fromCell(place) : { x: place.x * this.unitsPerPixel, y: place.y };
    this.mouse.moveTo(x, y);
    this.redraw();
  }

  /** Shows the pointer exactly when it is outside the collision area and drawing is on. */
  redraw(at = this.position()): void {
    const { state } = this;
    const hidden = state.status & FLAGS.MOUSE_DISABLED || (state.collision && contains(state.collision, at.x, at.y));
    if (state.drawn === !hidden) return;
    state.drawn = !hidden;
    if (hidden) this.mouse.hide();
    else this.mouse.show();
  }

  private get unitsPerPixel(): number {
    return this.size.x < DRIVER_WIDTH ? 2 : 1;
  }

  private observe(report: MouseReport): void {
    const { state } = this;
    const at = this.position(report);
    this.redraw(at);
    const moving = (report.conditions & MouseCondition.Moved) !== 0;
    const bitsOf = (buttons: number[]): number => buttons.reduce((bits, own) => bits | buttonBit(own, moving), 0);
    const held = bitsOf(BUTTONS.filter((button) => report.buttons & (1 << button)));
    const transitions = MouseCondition.LeftPressed | MouseCondition.LeftReleased;
    const changed = bitsOf(BUTTONS.filter((button) => report.conditions & (transitions << (2 * button))));
    const fs = held || (moving ? FLAGS.MOUSE_MOTION : 0);
    if (!(state.eventMask & (changed | (moving ? fs : 0)))) return;
    const { x, y } = state.status & FLAGS.MOUSE_MICKEYS ? { x: report.movedX, y: report.movedY } : at;
    const time = Math.floor(this.session.now * 1000);
    if (state.queue.push({ fs, row: y, col: x, time }) > QUEUE_LENGTH) state.queue.shift();
  }
}

export const { routine, waiting } = declarations<Os2Mouse>();

/** Makes each routine answer that there is no mouse, if that is so. */
export function needingMouse<Routines extends Record<string, Routine<Os2Mouse>>>(routines: Routines): Routines {
  const { ERROR_MOUSE_NO_DEVICE } = ERRORS;
  const guarded = ({ run, step, ...facts }: Routine<Os2Mouse>): Routine<Os2Mouse> => ({
    ...facts,
    run: (os2, values) => (os2.state.buttons > 0 || step ? run(os2, values) : ERROR_MOUSE_NO_DEVICE),
    step:
      step &&
      function* (os2, values, progress) {
        return os2.state.buttons > 0 ? yield* step(os2, values, progress) : ERROR_MOUSE_NO_DEVICE;
      },
  });
  return Object.fromEntries(Object.entries(routines).map(([name, own]) => [name, guarded(own)])) as Routines;
}
