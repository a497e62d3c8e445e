// The types that host calls are declared with.
export { array, copyOf, record, type RecordOf } from "./aggregates.js";
export { bytes, guestBytes, type Bytes } from "./bytes.js";
export { callback, type Callback } from "./callback.js";
export { addressOf, advance } from "./guest.js";
export * from "./numbers.js";
export { address, list, nullable, outputList, pointer, ref, type Ref } from "./pointers.js";
export { format } from "./printf.js";
export { fixedText, text, textBuffer, textList } from "./text.js";
export { named, plainSpelling, type Type, type ValueOf } from "./type.js";
