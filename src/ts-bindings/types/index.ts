// The types that host calls are declared with.
export { array, copyOf, guestArray, record, type RecordOf } from "./aggregates.js";
export { bytes, guestBytes, type Bytes } from "./bytes.js";
export { callback, type Callback } from "./callback.js";
export { addressOf, advance, type Dialect, type MemoryModel } from "./guest.js";
export type { GuestMemory } from "./memory.js";
export * from "./numbers.js";
export { address, definePointer, list, nullable, outputList, pointer, ref, type Ref } from "./pointers.js";
export { format } from "./printf.js";
export { fixedText, LONGEST_PASCAL_STRING, text, textBuffer, textList, writeText } from "./text.js";
export { defineType, named, plainSpelling, wrongArgument } from "./type.js";
export type { AnyType, Parameter, Spread, Type, ValueOf } from "./type.js";
