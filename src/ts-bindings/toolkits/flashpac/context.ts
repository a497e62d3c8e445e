import { Keyboard, Pointer, Speaker } from "realmode/engines";
import { declarations, ref, type Ref, type Session, type VideoServices } from "realmode/host-calls";
import type { State } from "./state.js";
import { variables } from "./variables.js";
import { VideoMemory } from "./video-memory.js";

/** A unit of a beep's length is this many turns of an empty loop, so a beep is shorter on a faster PC. */
const TICKS_PER_BEEP_UNIT = 10;

export class FlashPac {
  readonly state: State;
  readonly globals: Session<typeof variables>["globals"];
  readonly video: VideoServices;
  readonly screen: VideoMemory;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;

  constructor(readonly session: Session<typeof variables, State>) {
    this.state = session.state;
    this.globals = session.globals;
    this.video = session.video;
    this.keyboard = new Keyboard(session);
    this.mouse = new Pointer(session);
    this.screen = new VideoMemory(session, this.mouse);
  }

  /** A variable that a Pascal program shares with its Crt unit. */
  shared(name: "TextAttr" | "WindMin" | "WindMax"): Ref<number> {
    const { session, state } = this;
    const place = state.crt?.[name] ?? session.addressOf(name);
    return session.recall(ref(variables[name].type), place) ?? { value: 0 };
  }

  /** Columns and rows count from 0. */
  moveCursor(column: number, row: number): void {
    this.video.setCursor(column & 0xff, row & 0xff, this.globals.VioPage);
  }

  shapeCursor(first: number, last: number): void {
    this.video.cursorShape = this.globals.VioCursor = ((first & 0xff) << 8) | (last & 0xff);
  }

  beep(divisor: number, length: number): void {
    const speaker = new Speaker(this.session);
    speaker.startDivided(divisor);
    this.session.charge(TICKS_PER_BEEP_UNIT * length);
    speaker.stop();
  }
}

export const { routine, procedure, task, waiting } = declarations<FlashPac>();
