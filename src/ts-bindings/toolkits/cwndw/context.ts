import { Keyboard, SECONDS_PER_TIMER_TICK, Speaker } from "realmode/engines";
import {
  addressOf,
  cp437Character,
  declarations,
  decodeCp437,
  encodeCp437,
  linear,
  linearOf,
  type AnyType,
  type GuestTask,
  type int,
  type Parameter,
  type Parameters,
  type Ref,
  type Routine,
  type RoutineKind,
  type Session,
} from "realmode/host-calls";
import { PACKED_SIZE, type Conventions, type PackedDate } from "./fields/calendar.js";
import { Desk } from "./screen/desk.js";
import type { State } from "./state.js";
import type { variables } from "./variables.js";

const SIGNATURE_OFFSET = 4;
const SIGNATURE_SIZE = 7;
const BEEP_HERTZ = 800;
const SHORTEST_BEEP_TICKS = 1;

export class Cwndw {
  readonly state: State;
  readonly globals: Session<typeof variables>["globals"];
  readonly desk: Desk;
  readonly keyboard: Keyboard;
  readonly speaker: Speaker;

  constructor(readonly session: Session<typeof variables, State>) {
    this.state = session.state;
    this.globals = session.globals;
    this.desk = new Desk(session);
    this.keyboard = new Keyboard(session);
    this.speaker = new Speaker(session);
  }

  get conventions(): Conventions {
    const { D_FORMAT, D_PUNCT, D_20XX, PERIOD, COMMA } = this.globals;
    const [order, separator, period, comma] = [D_FORMAT, D_PUNCT, PERIOD, COMMA].map(characterOf);
    return { order, separator, century: D_20XX, period, comma };
  }

  /** Borland's start-up code signs the data segment, just past the bytes that null pointers reach. */
  get builtByBorland(): boolean {
    const { memory, guest } = this.session;
    return /^(Turbo|Borland)/.test(memory.readString(linear(guest.dataSegment, SIGNATURE_OFFSET), SIGNATURE_SIZE));
  }

  /** In C a packed date is three bytes with no end mark; elsewhere it is a string of three characters. */
  readDate(field: Ref<string>): PackedDate {
    const at = this.rawAddress(field);
    const bytes = at === undefined ? encodeCp437(field.value) : this.session.memory.readBytes(at, PACKED_SIZE);
    return [bytes[0] ?? 0, bytes[1] ?? 0, bytes[2] ?? 0];
  }

  writeDate(field: Ref<string>, date: PackedDate): void {
    const at = this.rawAddress(field);
    if (at === undefined) field.value = decodeCp437(date);
    else this.session.memory.writeBytes(at, date);
  }

  sleep(ticks: number): GuestTask {
    return this.session.sleep(ticks * SECONDS_PER_TIMER_TICK);
  }

  beep(tone = 0): GuestTask {
    return this.speaker.beep(
      BEEP_HERTZ + (tone & 0xff),
      Math.max(this.globals.ERR_BEEP, SHORTEST_BEEP_TICKS) * SECONDS_PER_TIMER_TICK,
    );
  }

  private rawAddress(field: Ref<string>): number | undefined {
    const pointer = addressOf(field);
    return pointer === undefined || this.session.guest.dialect.pascalData ? undefined : linearOf(pointer);
  }
}

export function characterOf(code: number): string {
  return cp437Character(code & 0xff);
}

/** What a function that declares routines gives. */
export type Declared<List extends Parameters, Kind extends RoutineKind, Result extends AnyType = typeof int> = Routine<
  Cwndw,
  List,
  Result,
  Kind
>;
export type Takes<Name extends string, Value> = Parameter<Name, Value, Value>;

export const { routine, procedure, calling, task, waiting } = declarations<Cwndw>();
