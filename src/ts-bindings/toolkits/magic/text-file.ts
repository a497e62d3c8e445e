import { defineType, fixedText, ref } from "realmode/host-calls";

const LONGEST_PATH = 79;

const type = defineType({ ...fixedText(LONGEST_PATH), pascal: "Text" });

/** Pascal's `Text`, which only Pascal statements handle. In other languages it is the file's name. */
export const textFile = { type, variable: ref(type) };
