import { u16 } from "realmode/formats";
import {
  callFar,
  callInterrupt,
  farPointer,
  linearOf,
  offsetOf,
  registers,
  segmentOf,
  word,
  type GuestTask,
  type RegisterInputs,
  type RegisterResult,
} from "realmode/host-calls";
import { task } from "./context.js";

const enum Xms {
  Version,
  RequestHma,
  ReleaseHma,
  GlobalEnableA20,
  GlobalDisableA20,
  LocalEnableA20,
  LocalDisableA20,
  QueryA20,
  QueryFree,
  Allocate,
  Free,
  Move,
  Lock,
  Unlock,
  HandleInfo,
  Reallocate,
  RequestUmb,
  ReleaseUmb,
}

const MULTIPLEX_VECTOR = 0x2f;
const INSTALLATION_CHECK = 0x4300;
const GET_ENTRY_POINT = 0x4310;
const INSTALLED = 0x80;

/** Calls whichever driver the machine has. Without one, every register is 0. */
function* xms(ah: Xms, inputs: RegisterInputs = {}): GuestTask<RegisterResult> {
  const present = ((yield* callInterrupt(MULTIPLEX_VECTOR, { ax: INSTALLATION_CHECK })).ax & 0xff) === INSTALLED;
  if (!present) return { ax: 0, bx: 0, dx: 0 };
  const entry = yield* callInterrupt(MULTIPLEX_VECTOR, { ax: GET_ENTRY_POINT });
  const { ax, bx, dx } = yield* callFar(farPointer(entry.es, entry.bx), { ah, ...inputs });
  return { ax, bx, dx };
}

function* status(ah: Xms, inputs?: RegisterInputs): GuestTask<number> {
  return (yield* xms(ah, inputs)).ax;
}

const HANDLE = [word("EMBhandle")] as const;
/** In the order of their pushing, which is the move structure backwards. */
const MOVE = [
  word("destoffsethigh"),
  word("destoffsetlow"),
  word("desthandle"),
  word("sourceoffsethigh"),
  word("sourceoffsetlow"),
  word("sourcehandle"),
  word("lengthhigh"),
  word("lengthlow"),
] as const;

export const xmsRoutines = {
  XMSgetversion: task("The version, or 0. BX is the revision, and DX 1 if there is an HMA.", [], registers, () =>
    xms(Xms.Version),
  ),
  XMSrequestHMA: task("Takes the HMA.", [word("spaceinbytes")], word, (_, { spaceinbytes }) =>
    status(Xms.RequestHma, { dx: spaceinbytes }),
  ),
  XMSreleaseHMA: task("Gives the HMA back.", [], word, () => status(Xms.ReleaseHma)),
  XMSglobalenableA20: task("Enables A20, for the HMA's owner.", [], word, () => status(Xms.GlobalEnableA20)),
  XMSglobaldisableA20: task("Disables A20, for the HMA's owner.", [], word, () => status(Xms.GlobalDisableA20)),
  XMSlocalenableA20: task("Enables A20.", [], word, () => status(Xms.LocalEnableA20)),
  XMSlocaldisableA20: task("Undoes `XMSlocalenableA20`.", [], word, () => status(Xms.LocalDisableA20)),
  XMSqueryA20: task("1 if A20 is enabled.", [], word, () => status(Xms.QueryA20)),
  XMSqueryfreeEMB: task("The largest free block in KB. DX is the total.", [], registers, () => xms(Xms.QueryFree)),
  XMSallocateEMB: task("Allocates a block. DX is its handle.", [word("sizeinK")], registers, (_, { sizeinK }) =>
    xms(Xms.Allocate, { dx: sizeinK }),
  ),
  XMSfreeEMB: task("Frees a block.", HANDLE, word, (_, { EMBhandle }) => status(Xms.Free, { dx: EMBhandle })),
  XMSmoveEMB: task("Copies bytes. With handle 0, an offset is a segment and an offset.", MOVE, word, (cmm, values) => {
    const pointer = cmm.session.scratch;
    cmm.session.memory.writeBytes(linearOf(pointer), u16(...MOVE.map(({ name }) => values[name]).reverse()));
    return status(Xms.Move, { ds: segmentOf(pointer), si: offsetOf(pointer) });
  }),
  XMSlockEMB: task("Locks a block. DX:BX is its address.", HANDLE, registers, (_, { EMBhandle }) =>
    xms(Xms.Lock, { dx: EMBhandle }),
  ),
  XMSunlockEMB: task("Unlocks a block.", HANDLE, word, (_, { EMBhandle }) => status(Xms.Unlock, { dx: EMBhandle })),
  XMSgetEMBinfo: task("BH is the lock count, BL the free handles, DX the KB.", HANDLE, registers, (_, { EMBhandle }) =>
    xms(Xms.HandleInfo, { dx: EMBhandle }),
  ),
  XMSreallocateEMB: task("Resizes a block.", [word("newsize"), ...HANDLE], word, (_, { newsize, EMBhandle }) =>
    status(Xms.Reallocate, { bx: newsize, dx: EMBhandle }),
  ),
  XMSrequestUMB: task(
    "Allocates upper memory. BX is its segment, and DX its size or else the largest free one.",
    [word("sizeinparagraphs")],
    registers,
    (_, { sizeinparagraphs }) => xms(Xms.RequestUmb, { dx: sizeinparagraphs }),
  ),
  XMSreleaseUMB: task("Frees upper memory.", [word("segmentofUMB")], word, (_, { segmentofUMB }) =>
    status(Xms.ReleaseUmb, { dx: segmentofUMB }),
  ),
};
