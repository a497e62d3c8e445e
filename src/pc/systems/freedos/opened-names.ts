import { linear } from "../../../bus/address.js";
import { fromPaddedName, toShortName, upperCaseName } from "../../../drives/names.js";
import type { Board } from "../../../services/board.js";

const enum Call {
  OpenFcb = 0x0f,
  Open = 0x3d,
  Exec = 0x4b,
  ExtendedOpen = 0x6c,
}

const LONGEST_PATH = 128;
const EXTENDED_FCB = { mark: 0xff, prefixLength: 7 };
const FCB_NAME = { offset: 1, length: 11 };

/** The name, without its directory, of the file that the INT 21h call which is coming in opens, if it opens one. */
export function nameBeingOpened({ cpu, memory }: Board): string | undefined {
  const address = linear(cpu.ds, cpu.ah === Call.ExtendedOpen ? cpu.si : cpu.dx);
  switch (cpu.ah) {
    case Call.Open:
    case Call.Exec:
    case Call.ExtendedOpen:
      return toShortName(memory.readString(address, LONGEST_PATH).replace(/^.*[:/\\]/s, ""));
    case Call.OpenFcb: {
      const block = address + (memory.peek8(address) === EXTENDED_FCB.mark ? EXTENDED_FCB.prefixLength : 0);
      return upperCaseName(fromPaddedName(memory.readString(block + FCB_NAME.offset, FCB_NAME.length)));
    }
    default:
      return undefined;
  }
}
