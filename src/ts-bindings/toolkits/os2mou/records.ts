// The routines whose arguments differ between the two layouts.
import { area, areaAt, contains, isEmpty } from "realmode/engines";
import { pointer, ref, WAIT } from "realmode/host-calls";
import { ERRORS, EVERY_EVENT, FLAGS, LARGEST_SCALE, QUEUE_LENGTH, routine, waiting } from "./context.js";
import { APIRET, HMOU, type Layout } from "./layouts.js";

const { NO_ERROR, ERROR_MOUSE_INV_PARMS } = ERRORS;
/** 200 to the inch. */
const MICKEYS_PER_CENTIMETRE = 79;
const LOW_WORD = 0xffff;

const handle = HMOU("DeviceHandle");

function succeed(_effect: unknown): number {
  return NO_ERROR;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the declarations are the type
export function recordRoutines({ unsigned, MOUEVENTINFO, MOUQUEINFO, PTRLOC, NOPTRRECT, SCALEFACT }: Layout) {
  const figure = ref(unsigned);
  return {
    GetDevStatus: routine("Reads the status flags.", [figure("DeviceStatus"), handle], APIRET, ({ state }, given) =>
      succeed((given.DeviceStatus.value = state.status)),
    ),
    SetDevStatus: routine(
      "Sets `MOUSE_DISABLED` and `MOUSE_MICKEYS`.",
      [figure("DeviceStatus"), handle],
      APIRET,
      (os2, given) => {
        const status = given.DeviceStatus.value & LOW_WORD;
        if (status & ~(FLAGS.MOUSE_DISABLED | FLAGS.MOUSE_MICKEYS)) return ERROR_MOUSE_INV_PARMS;
        os2.state.status = status;
        return succeed(os2.redraw());
      },
    ),
    GetEventMask: routine("Reads which events are queued.", [figure("EventMask"), handle], APIRET, ({ state }, given) =>
      succeed((given.EventMask.value = state.eventMask)),
    ),
    SetEventMask: routine(
      "Chooses which events are queued.",
      [figure("EventMask"), handle],
      APIRET,
      ({ state }, given) => succeed((state.eventMask = given.EventMask.value & EVERY_EVENT)),
    ),
    GetNumButtons: routine("Counts the buttons.", [figure("NumberOfButtons"), handle], APIRET, ({ state }, given) =>
      succeed((given.NumberOfButtons.value = state.buttons)),
    ),
    GetNumMickeys: routine(
      "Gives the mickeys in a centimetre.",
      [figure("NumberOfMickeys"), handle],
      APIRET,
      (_, given) => succeed((given.NumberOfMickeys.value = MICKEYS_PER_CENTIMETRE)),
    ),
    GetNumQueEl: routine(
      "Counts the queue's events and its room.",
      [pointer(MOUQUEINFO)("QueDataRecord"), handle],
      APIRET,
      (os2, given) => {
        os2.session.mouse.notePoll();
        return succeed(
          Object.assign(given.QueDataRecord, { cEvents: os2.state.queue.length, cmaxEvents: QUEUE_LENGTH }),
        );
      },
    ),
    GetPtrPos: routine(
      "Reads the pointer's position.",
      [pointer(PTRLOC)("PtrPos"), handle],
      APIRET,
      (os2, { PtrPos }) => succeed(({ x: PtrPos.col, y: PtrPos.row } = os2.position())),
    ),
    SetPtrPos: routine(
      "Moves the pointer.",
      [pointer(PTRLOC)("PtrPos"), handle],
      APIRET,
      (os2, { PtrPos: { row, col } }) =>
        contains(areaAt(0, 0, os2.size.x, os2.size.y), col, row)
          ? succeed(os2.moveTo({ x: col, y: row }))
          : ERROR_MOUSE_INV_PARMS,
    ),
    GetScaleFact: routine(
      "Reads the mickeys for eight pixels.",
      [pointer(SCALEFACT)("ScaleStruct"), handle],
      APIRET,
      ({ state }, given) =>
        succeed(Object.assign(given.ScaleStruct, { rowScale: state.rowScale, colScale: state.colScale })),
    ),
    SetScaleFact: routine(
      "Sets the mickeys for eight pixels.",
      [pointer(SCALEFACT)("ScaleStruct"), handle],
      APIRET,
      ({ state, mouse }, given) => {
        const { rowScale, colScale } = given.ScaleStruct;
        if ([rowScale, colScale].some((scale) => scale < 1 || scale > LARGEST_SCALE)) return ERROR_MOUSE_INV_PARMS;
        Object.assign(state, { rowScale, colScale });
        return succeed(mouse.setRatio(colScale, rowScale));
      },
    ),
    RemovePtr: routine(
      "Keeps the pointer from being drawn in a rectangle.",
      [pointer(NOPTRRECT)("PtrArea"), handle],
      APIRET,
      (os2, given) => {
        const { row, col, cRow, cCol } = given.PtrArea;
        const collision = area(col, row, cCol, cRow);
        if (isEmpty(collision)) return ERROR_MOUSE_INV_PARMS;
        os2.state.collision = collision;
        return succeed(os2.redraw());
      },
    ),
    ReadEventQue: waiting(
      "Takes the oldest event. With none, it waits for one or gives a zeroed record.",
      [pointer(MOUEVENTINFO)("Buffer"), figure("ReadType"), handle],
      APIRET,
      {
        *step({ state, session }, { Buffer, ReadType }) {
          const event = state.queue.shift();
          if (event) return succeed(Object.assign(Buffer, event));
          session.mouse.notePoll();
          const readType = ReadType.value & LOW_WORD;
          if (readType === FLAGS.MOU_WAIT) return WAIT;
          if (readType !== FLAGS.MOU_NOWAIT) return ERROR_MOUSE_INV_PARMS;
          return succeed(Object.assign(Buffer, MOUEVENTINFO.blank()));
        },
      },
    ),
  };
}
