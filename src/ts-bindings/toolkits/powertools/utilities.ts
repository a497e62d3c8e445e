import { Bda, callFar, farPointer, int, nothing, ref, signed16, WARM_BOOT, word, type Ref } from "realmode/host-calls";
import { calling, routine, task } from "./context.js";

const enum DosFunction {
  GetDate = 0x2a,
  SetDate = 0x2b,
  GetTime = 0x2c,
  SetTime = 0x2d,
  GetVersion = 0x30,
}

const RESET_ENTRY = farPointer(0xffff, 0);
const INT_BITS = 16;
const REFUSED = 0xff;

const [output, unsignedOutput] = [ref(int), ref(word)];

function give(place: Ref<number>, value: number): number {
  return (place.value = value);
}

function areBytes(...values: number[]): boolean {
  return values.every((value) => value === (value & 0xff));
}

export const utilityRoutines = {
  equ_info: routine("Stores and gives the BIOS's equipment word.", [output("equ_rt")], int, ({ session }, { equ_rt }) =>
    give(equ_rt, signed16(session.memory.read16(Bda.Equipment))),
  ),
  memory: routine(
    "Stores and gives the kilobytes of conventional memory.",
    [unsignedOutput("mem")],
    int,
    ({ session }, { mem }) => give(mem, session.memory.read16(Bda.MemoryKilobytes)),
  ),
  int_size: routine("Stores and gives the bits in an `int`: 16.", [unsignedOutput("size")], int, (_, { size }) =>
    give(size, INT_BITS),
  ),
  rotate: routine(
    "Rotates a word right, or left if `n` is negative, and gives it too.",
    [unsignedOutput("value"), int("n")],
    word,
    (_, { value, n }) => {
      const places = n & (INT_BITS - 1);
      return give(value, ((value.value >> places) | (value.value << (INT_BITS - places))) & 0xffff);
    },
  ),
  dos_ver: task(
    "Reads DOS's version and its maker's number.",
    [output("min"), output("maj"), output("oem")],
    nothing,
    function* ({ session }, { min, maj, oem }) {
      const { ax, bx } = yield* session.dos.call({ ah: DosFunction.GetVersion, al: 0 });
      [min.value, maj.value, oem.value] = [ax >> 8, ax & 0xff, bx >> 8];
    },
  ),
  get_date: task(
    "Reads the date.",
    [output("month"), output("day"), output("year")],
    nothing,
    function* ({ session }, { month, day, year }) {
      const { cx, dx } = yield* session.dos.call({ ah: DosFunction.GetDate });
      [month.value, day.value, year.value] = [dx >> 8, dx & 0xff, cx];
    },
  ),
  get_time: task(
    "Reads the time.",
    [output("hours"), output("min"), output("sec"), output("hundredths_sec")],
    nothing,
    function* ({ session }, given) {
      const { cx, dx } = yield* session.dos.call({ ah: DosFunction.GetTime });
      [given.hours.value, given.min.value, given.sec.value, given.hundredths_sec.value] = [
        cx >> 8,
        cx & 0xff,
        dx >> 8,
        dx & 0xff,
      ];
    },
  ),
  set_dat: task(
    "Sets the date. Gives 0, or 255 if there is none such.",
    [int("year"), int("month"), int("day")],
    int,
    function* ({ session }, { year, month, day }) {
      if (!areBytes(month, day)) return REFUSED;
      return (yield* session.dos.call({ ah: DosFunction.SetDate, cx: year & 0xffff, dh: month, dl: day })).ax & 0xff;
    },
  ),
  set_time: task(
    "Sets the time. Gives 0, or 255 if there is none such.",
    [int("hour"), int("min"), int("sec")],
    int,
    function* ({ session }, { hour, min, sec }) {
      if (!areBytes(hour, min, sec)) return REFUSED;
      return (yield* session.dos.call({ ah: DosFunction.SetTime, ch: hour, cl: min, dh: sec, dl: 0 })).ax & 0xff;
    },
  ),
  warm_boot: calling("Restarts the PC.", [], nothing, function* ({ session }) {
    session.memory.write16(Bda.ResetFlag, WARM_BOOT);
    // A script must get its call back, so the PC restarts when it next runs.
    if (session.scripted) session.computer.reset();
    else yield* callFar(RESET_ENTRY);
  }),
};
