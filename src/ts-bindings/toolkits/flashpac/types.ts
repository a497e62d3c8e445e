import { array, byte, defineType, dword, fixedText, int, record, word, type Type } from "realmode/host-calls";

/** 1 or 0, which Pascal takes as a Boolean. */
export const truth = defineType({ ...int, pascal: "Boolean" });

/** The original's C header makes `Attr` a byte, but its manual and its library make it a word. */
export const TFindRec = record("TFindRec", { Attr: word, Time: word, Date: word, Size: dword, Name: fixedText(12) });

function onlyInPascal<Value>(name: string, pascal: string, type: Type<Value>): Type<Value> {
  return defineType({ ...type, definitions: [{ name, c: "", pascal: `${name} = ${pascal};` }] });
}

export const TSet = onlyInPascal("TSet", "set of 0..255", array(byte, 32));
export const Str2 = onlyInPascal("Str2", "string[2]", fixedText(2));
