// The toolkit's structures, and the kinds of argument that only it has.
import {
  address,
  addressOf,
  advance,
  array,
  byte,
  bytes,
  callback,
  char,
  definePointer,
  defineType,
  encodeCp437,
  enumeration,
  fixedText,
  guestArray,
  guestBytes,
  int,
  linearOf,
  long,
  named,
  nothing,
  plainSpelling,
  record,
  text,
  textBuffer,
  word,
  wrongArgument,
  type Bytes,
  type Ref,
  type Spread,
  type Type,
  type ValueOf,
} from "realmode/host-calls";
import { Attribute, Colour, FieldKind, FileType, Format, OpenMode, ReadMode } from "./constants.js";

export const MOST_WINDOWS = 32;
/** As many handles as DOS gives a program. */
export const MOST_FILES = 20;
export const MOST_FIELDS = 254;
const MOST_LISTED_KEYS = 256;
const DOUBLE_SIZE = 8;

export const attribute = enumeration("ATTRIB", Attribute);
export const format = enumeration("_JUST", Format);
export const readMode = enumeration("F_READ", ReadMode);
export const openMode = enumeration("F_MODE", OpenMode);
export const fileType = enumeration("F_TYPE", FileType);
export const fieldKind = enumeration("fld_type", FieldKind);
const colour = enumeration("COLOR_OF", Colour);

export const money = named("mony", long);

export const double = defineType<number>({
  ...plainSpelling("double", "Double"),
  form: "number",
  size: () => DOUBLE_SIZE,
  load: ({ memory }, at) => new DataView(memory.readBytes(linearOf(at), DOUBLE_SIZE).buffer).getFloat64(0, true),
  store: ({ memory }, at, value) => memory.writeBytes(linearOf(at), new Uint8Array(Float64Array.of(value).buffer)),
  blank: () => 0,
  accept(given, where) {
    if (typeof given !== "number") throw wrongArgument(where, "a number", given);
    return given;
  },
});

/** A string or a packed date that is only read. TypeScript may give it bare. */
export const source = defineType<Ref<string>, Ref<string> | string>({
  ...textBuffer,
  pascalParameter: text.pascalParameter,
  accept: (given, where, guest) =>
    textBuffer.accept(typeof given === "string" ? { value: given } : given, where, guest),
});

/** A count and that many keys. Pascal passes a string of them. */
export const keyList = defineType<readonly number[], Spread<[count: number, ...keys: number[]]>>({
  c: (declarator) => `unsigned ${declarator}, ...`,
  pascal: text.pascal,
  pascalParameter: () => "count: string",
  definitions: [],
  form: "format",
  size: ({ pascalData }) => (pascalData ? 4 : 2),
  load(guest, at) {
    if (guest.dialect.pascalData) return [...encodeCp437(text.load(guest, at))];
    return [...guestArray(word, guest, advance(at, 2), Math.min(word.load(guest, at), MOST_LISTED_KEYS))];
  },
  store: () => undefined,
  blank: () => [],
  accept([count, ...keys], where, guest) {
    if (count !== keys.length) throw wrongArgument(where, `${keys.length}, the number of keys after it`, count);
    return keys.map((key) => word.accept(key, where, guest));
  },
});

/** A file's record: bytes, or as `value` the text up to a zero. */
export type RecordBuffer = Bytes & Ref<string>;

export const recordBuffer = definePointer<RecordBuffer>({
  pointee: byte,
  at: ({ memory }, pointer) =>
    Object.defineProperty(guestBytes(memory, pointer), "value", {
      get: () => memory.readString(linearOf(pointer), 0xffff),
      set: (value: string) => memory.writeBytes(linearOf(pointer), encodeCp437(`${value}\0`)),
    }) as RecordBuffer,
  blank: () => ({ get: () => 0, set() {}, read: () => new Uint8Array(), write() {}, value: "" }),
  accept: inGuestMemory,
});

function inGuestMemory<Value>(given: Value, where: string): Value {
  if (addressOf(given) === undefined) throw wrongArgument(where, "one that the toolkit made", given);
  return given;
}

/** A pointer to the first of several records. `c` is the type that C sees there. */
function table<Value>(name: string, element: Type<Value>, length: number, c = element.c): Type<Value[]> {
  const pascal = `${name}Rows = ${array(element, length).pascal};\n  ${name} = ^${name}Rows;`;
  const pointee = { c, pascal: name, definitions: [...element.definitions, { name, c: "", pascal }] };
  return defineType({
    ...definePointer<Value[]>({
      pointee,
      at: (guest, first) => guestArray(element, guest, first, length),
      blank: () => [],
      accept: inGuestMemory,
    }),
    pascal: name,
  });
}

export const CURSR = record("CURSR", { X: int, Y: int });
export const CLR_TYPE = record("CLR_TYPE", { FORE: colour, BACK: colour, ALT_CLR: int });

export const WINDW = record("WINDW", {
  sobj: address(),
  SCREEN: address(byte),
  FUNCTION: address(byte),
  LOCN: CURSR,
  X: int,
  Y: int,
  H: int,
  W: int,
  P: int,
  CODE: int,
  K: int,
  Z: int,
  sequ: int,
  tx: int,
  ty: int,
});

export const DBF_DEF = record("DBF_DEF", {
  dnext: address(),
  just: format,
  dbf_len: int,
  dbf_dec: int,
  dbf_set: int,
  dbf_dig: int,
  posn: word,
  ndxfield: word,
  dbf_name: fixedText(10),
  dbf_type: byte,
});

export const dictionary = table("FieldTable", DBF_DEF, MOST_FIELDS, nothing.c);

export const F_DEF = record("F_DEF", {
  prime: long,
  location: long,
  r_count: long,
  record: recordBuffer,
  fnext: dictionary,
  fptr: array(address(), 5),
  ftype: fileType,
  key_len: int,
  offset: int,
  start: word,
  rec_len: word,
  fbloc: word,
  keycode: int,
  ismemo: int,
  write: int,
  ndx: int,
  realfile: int,
  bufsize: word,
  fvol: char,
  fpath: fixedText(60),
  fname: fixedText(13),
});

export const DBFKEYED = record("DBFKEYED", { fldno: int, logic: int, sublogic: int, lit1: byte, lit2: byte });
export const MOST_KEY_FIELDS = 8;

/** TypeScript is handed the key's bytes to fill. */
export const keyMaker = callback("KeyMaker", [int("fh"), int("tag"), address()("ptr"), bytes(char)("key")], int);

export const DBFINDEX = record("DBFINDEX", {
  total: long,
  tree: array(long, 17),
  k1: long,
  makekey: keyMaker,
  field: array(DBFKEYED, MOST_KEY_FIELDS),
  fh: int,
  idepth: int,
  keylen: int,
  maxrec: int,
  reclen: int,
  nkey: int,
  uniq: int,
  i1: int,
});

export const windowTable = table("WindowTable", WINDW, MOST_WINDOWS);
export const fileTable = table("FileTable", F_DEF, MOST_FILES);

export type FieldEntry = ValueOf<typeof DBF_DEF>;
export type FileEntry = ValueOf<typeof F_DEF>;
