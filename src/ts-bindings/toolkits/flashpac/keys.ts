// FlashPac names a key by its "element number": the scan code of a key without a character, else the character plus 132.
import {
  bytes,
  character,
  cp437Character,
  Flag,
  int,
  nothing,
  WAIT,
  type Bytes,
  type GuestTask,
  type Wait,
} from "realmode/host-calls";
import { procedure, routine, task, waiting, type FlashPac } from "./context.js";
import { truth } from "./types.js";

export const FIRST_CHARACTER = 132;

const ESCAPE = 27;
const FIRST_PRINTABLE = 0x20;
/** Keys that the BIOS tells apart from the control key with the same character, and their element numbers. */
const NAMED_KEYS = new Map([
  [0x011b, 1], // Esc
  [0x0e08, 8], // Backspace
  [0x0f09, 9], // Tab
  [0x1c0a, 10], // Ctrl+Enter
  [0x1c0d, 13], // Enter
  [0x0e7f, 14], // Ctrl+Backspace
]);

const enum DosFunction {
  PollConsole = 0x06,
  InputStatus = 0x0b,
  FlushInput = 0x0c,
}

/** A key before it has a number: with a character or with a code, never both. */
type Stroke = { readonly character: number } | { readonly code: number };

function biosStroke({ keyboard }: FlashPac): Stroke | undefined {
  const word = keyboard.take();
  if (word === undefined) return undefined;
  const code = (word & 0xff) === 0 ? word >> 8 : NAMED_KEYS.get(word);
  return code === undefined ? { character: word & 0xff } : { code };
}

/** A byte of standard input, which may be redirected. */
function* dosByte({ session, keyboard }: FlashPac): GuestTask<number | undefined> {
  const { ax, flags } = yield* session.dos.call({ ah: DosFunction.PollConsole, dl: 0xff });
  if ((flags & Flag.Zero) === 0) return ax & 0xff;
  // This tells the machine that the program is ready for a key.
  keyboard.peek();
  return undefined;
}

function* dosStroke(fp: FlashPac): GuestTask<Stroke | undefined> {
  const first = yield* dosByte(fp);
  if (first === undefined) return undefined;
  return first === 0 ? { code: (yield* dosByte(fp)) ?? 0 } : { character: first };
}

function elementOf({ state }: FlashPac, stroke: Stroke | undefined): number | Wait {
  if (!stroke) return WAIT;
  return (state.lastElement = "code" in stroke ? stroke.code : stroke.character + FIRST_CHARACTER);
}

export function biosElement(fp: FlashPac): number | Wait {
  return elementOf(fp, biosStroke(fp));
}

/** Three bytes: a C string padded with zeroes, or a Pascal one. */
function spell({ session }: FlashPac, stroke: Stroke | undefined, into: Bytes): void | Wait {
  if (!stroke) return WAIT;
  const codes =
    "code" in stroke ? [ESCAPE, stroke.code] : [...(stroke.character < FIRST_PRINTABLE ? [0] : []), stroke.character];
  into.write(0, (session.guest.dialect.pascalData ? [codes.length, ...codes, 0] : [...codes, 0, 0]).slice(0, 3));
}

const spelling = "a character alone, 0 and a control code, or 27 and the key's code";

export const keyboardRoutines = {
  BiosKbdClr: procedure("Empties the BIOS's key buffer.", [], ({ keyboard }) => keyboard.flush()),
  BiosKbdHit: routine("Gives 1 if the BIOS has a key, else 0.", [], truth, ({ keyboard }) => Number(keyboard.ready)),
  BiosKbdStat: routine("Gives the BIOS's shift flags.", [], int, ({ keyboard }) => keyboard.shiftFlags),
  BiosKbdGetElmt: waiting("Waits for a key from the BIOS, and gives its element number.", [], int, {
    *step(fp) {
      return biosElement(fp);
    },
  }),
  BiosKbdRead: waiting(
    `Waits for a key from the BIOS, and spells it in three bytes: ${spelling}.`,
    [bytes()("Ch")],
    nothing,
    {
      *step(fp, { Ch }) {
        return spell(fp, biosStroke(fp), Ch);
      },
    },
  ),
  DosKbdClr: task("Has DOS empty the key buffer.", [], nothing, function* ({ session }) {
    yield* session.dos.call({ ah: DosFunction.FlushInput, al: 0 });
  }),
  DosKbdHit: task("Gives 1 if standard input has a character, else 0.", [], truth, function* ({ session }) {
    return (yield* session.dos.call({ ah: DosFunction.InputStatus })).ax & 1;
  }),
  DosKbdGetElmt: waiting("Waits for a key on standard input, and gives its element number. Enter is 145.", [], int, {
    *step(fp) {
      return elementOf(fp, yield* dosStroke(fp));
    },
  }),
  DosKbdRead: waiting(
    `Waits for a key on standard input, and spells it in three bytes: ${spelling}.`,
    [bytes()("Ch")],
    nothing,
    {
      *step(fp, { Ch }) {
        return spell(fp, yield* dosStroke(fp), Ch);
      },
    },
  ),
};

export const ReadKey = waiting("Waits for a byte of standard input, and gives it.", [], character, {
  *step(fp) {
    const byte = yield* dosByte(fp);
    return byte === undefined ? WAIT : cp437Character(byte);
  },
});

export const GetKey = {
  ...keyboardRoutines.BiosKbdGetElmt,
  summary: "Gives `EditSt` its keys, as `BiosKbdGetElmt` does. A program may define its own.",
};
