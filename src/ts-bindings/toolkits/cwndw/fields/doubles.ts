// Routines that turn numbers into and out of `double`.
import {
  address,
  advance,
  byte,
  callFar,
  defineType,
  linearOf,
  offsetOf,
  segmentOf,
  textBuffer,
  word,
} from "realmode/host-calls";
import { calling, routine } from "../context.js";
import { double, money } from "../types.js";
import { MOST_DECIMALS, numberText } from "./formats.js";
import { CENTS } from "./numbers.js";
import { pointerTo } from "./strings.js";

/** INT 39h is how Borland's compilers write opcode DDh for their emulator. This is FLD of a `double` at an address. */
const LOAD_DOUBLE = [0xcd, 0x39, 0x06];
const RETURN_FAR = 0xcb;

/** Pascal gives a `Double` only with an 8087, and the toolkit has a constant called `real`. */
const asReal = defineType({ ...double, pascal: "System.Real", unpack: (_, value) => value });
const asAddress = defineType({ ...address(), c: double.c });

export const doubleRoutines = {
  ftoascii: routine(
    "Writes a `double` as a string with `dec` decimals, rounded, and gives `text`. No 0 stands before the point.",
    [textBuffer("text"), double("field"), word("dec")],
    address(byte),
    ({ conventions: { period } }, { text, field, dec }) => {
      const digits = numberText(field, Math.min(dec, MOST_DECIMALS), period);
      text.value = digits.replace(/^(-?)0/, "$1") + (dec === 0 ? period : "");
      return pointerTo(text);
    },
  ),
  mtof: {
    ...routine("Gives money as a `double`.", [money("msrc")], asReal, (_, { msrc }) => msrc / CENTS),
    pascalBody: "  mtof := msrc / 100",
  },
  /** What C links as `mtof`. Microsoft's compilers take the result by its address, and Borland's from the 8087. */
  mtof_in_c: {
    ...calling("", [money("msrc")], asAddress, function* (cw, { msrc }) {
      const { guest, memory } = cw.session;
      const result = cw.session.addressOf("exchange");
      double.store(guest, result, msrc / CENTS);
      if (!cw.builtByBorland) return result;
      const code = advance(result, double.size(guest.dialect));
      memory.writeBytes(linearOf(code), [...LOAD_DOUBLE, offsetOf(result) & 0xff, offsetOf(result) >> 8, RETURN_FAR]);
      yield* callFar(code, { ds: segmentOf(result) });
      return result;
    }),
    hidden: true,
    cName: "mtof",
    macro: "((msrc) / 100.0)",
  },
};
