// The printer, the speaker and the clock.
import { callInterrupt, character, encodeCp437, int, nothing, ref, word, type GuestTask } from "realmode/host-calls";
import { procedure, task } from "./context.js";

const PRINTER_VECTOR = 0x17;

const enum PrinterFunction {
  Print,
  Reset,
  Status,
}

const enum DosFunction {
  Print = 0x05,
  GetTime = 0x2c,
}

const PrtNo = int("PrtNo");
const output = ref(int);

function* printerStatus(ah: PrinterFunction, printer: number, al = 0): GuestTask<number> {
  return (yield* callInterrupt(PRINTER_VECTOR, { ah, al, dx: printer })).ax >> 8;
}

export const printerRoutines = {
  BiosPrtChar: task(
    "Prints a character and gives the printer's status. LPT1 is printer 0.",
    [character("Ch"), PrtNo],
    int,
    (_, { Ch, PrtNo }) => printerStatus(PrinterFunction.Print, PrtNo, encodeCp437(Ch)[0]),
  ),
  BiosPrtInit: task("Resets a printer and gives its status.", [PrtNo], int, (_, { PrtNo }) =>
    printerStatus(PrinterFunction.Reset, PrtNo),
  ),
  BiosPrtStat: task("Gives a printer's status, as INT 17h does.", [PrtNo], int, (_, { PrtNo }) =>
    printerStatus(PrinterFunction.Status, PrtNo),
  ),
  DosPrtChar: task("Prints a character through DOS.", [character("Ch")], nothing, function* ({ session }, { Ch }) {
    yield* session.dos.call({ ah: DosFunction.Print, dl: encodeCp437(Ch)[0] });
  }),
};

export const Beep = procedure(
  "Sounds 1,193,182 / `Freq` Hz for as long as ten times `Dur` instructions take.",
  [word("Freq"), word("Dur")],
  (fp, { Freq, Dur }) => fp.beep(Freq, Dur),
);

export const GetTime = task(
  "Reads the time of day from DOS.",
  [output("Hour"), output("Minute"), output("Second"), output("Hundredth")],
  nothing,
  function* ({ session }, { Hour, Minute, Second, Hundredth }) {
    const { cx, dx } = yield* session.dos.call({ ah: DosFunction.GetTime });
    [Hour.value, Minute.value, Second.value, Hundredth.value] = [cx >> 8, cx & 0xff, dx >> 8, dx & 0xff];
  },
);
