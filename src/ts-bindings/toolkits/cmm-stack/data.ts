// Strings and random numbers. Those that a C library also has get other names in C.
import { Bda, bytes, char, registers, SEGMENT_SIZE, word, type Bytes } from "realmode/host-calls";
import { procedure, routine } from "./context.js";

const MULTIPLIER = 129;
const INCREMENT = 0x3619_62e9;

const string = bytes(char);

function lengthOf(text: Bytes): number {
  let length = 0;
  while (length < SEGMENT_SIZE - 1 && text.get(length) !== 0) length++;
  return length;
}

export function countedText(text: Bytes): Uint8Array {
  return text.read(1, text.get(0));
}

export const dataRoutines = {
  STRLEN: {
    ...routine("A string's length, in BX too.", [string("stroffset")], registers, (_, { stroffset }) => {
      const length = lengthOf(stroffset);
      return { ax: length, bx: length };
    }),
    cName: "cmm_strlen",
  },
  strcat: {
    ...procedure("Appends a string.", [string("deststroffset"), string("sourcestroffset")], (_, values) => {
      const { deststroffset, sourcestroffset } = values;
      deststroffset.write(lengthOf(deststroffset), [...sourcestroffset.read(0, lengthOf(sourcestroffset)), 0]);
    }),
    cName: "cmm_strcat",
  },
  passtr: routine(
    "Makes a C string of a Pascal one, and gives its length.",
    [string("cstringoffset"), string("passtringoffset")],
    word,
    (_, { cstringoffset, passtringoffset }) => {
      const characters = countedText(passtringoffset);
      cstringoffset.write(0, [...characters, 0]);
      return characters.length;
    },
  ),
  strpas: procedure(
    "Makes a Pascal string of a C one, cut to 255 characters.",
    [string("passtringoffset"), string("cstringoffset")],
    (_, { passtringoffset, cstringoffset }) => {
      const length = Math.min(lengthOf(cstringoffset), 0xff);
      passtringoffset.write(0, [length, ...cstringoffset.read(0, length)]);
    },
  ),

  rand: {
    ...routine("A random word, in BX too.", [], registers, ({ session: { state } }) => {
      state.seed = (state.seed * MULTIPLIER + INCREMENT) >>> 0;
      return { ax: state.seed >>> 16, bx: state.seed >>> 16 };
    }),
    cName: "cmm_rand",
  },
  srand: {
    ...procedure("Seeds `rand`, low word first.", [word("seedword1"), word("seedword2")], ({ session }, values) => {
      session.state.seed = values.seedword2 * 0x10000 + values.seedword1;
    }),
    cName: "cmm_srand",
  },
  randomize: {
    ...procedure("Seeds `rand` with the BIOS's tick count.", [], ({ session }) => {
      session.state.seed = session.memory.read32(Bda.TimerTicks) >>> 0;
    }),
    cName: "cmm_randomize",
  },
};
