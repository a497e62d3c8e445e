// Intel's object module format, as far as our libraries need it.
import { counted, u16 } from "../../base/binary.js";

export const enum RecordType {
  ModuleName = 0x80,
  ModuleEnd = 0x8a,
  Externals = 0x8c,
  Publics = 0x90,
  Names = 0x96,
  Segment = 0x98,
  Group = 0x9a,
  Fixups = 0x9c,
  Data = 0xa0,
  LibraryStart = 0xf0,
  LibraryEnd = 0xf1,
}

export interface Fixup {
  /** In its section. */
  readonly offset: number;
  readonly kind: "jump" | "offset" | "segment" | "pointer";
  /** An external's name. Its address is added to what the location holds. */
  readonly target: string;
}

export interface Section {
  readonly bytes: readonly number[];
  readonly publics: ReadonlyMap<string, number>;
  readonly fixups: readonly Fixup[];
}

export interface ObjectModule {
  readonly name: string;
  readonly codeSegment: string;
  readonly code: Section;
  readonly data?: Section;
  /** Puts the data in a segment of DGROUP in which every module's data starts at the same address. */
  readonly commonSegment?: string;
  /** Externals that no fixup refers to, whose modules are to be linked all the same. */
  readonly needs?: readonly string[];
}

/**
 * Indexes count from 1, in the order in which `encodeModule` defines things. The class comes before the segment,
 * because Turbo Pascal 4 and 5 take the last name CODE for that of the code segment.
 */
const enum Name {
  None = 1,
  CodeClass,
  Code,
  Data,
  DataClass,
  Group,
}
const CODE_SEGMENT = 1;
const DATA_SEGMENT = 2;
const DGROUP = 1;

const BYTE_ALIGNED_PUBLIC = 0x28;
const WORD_ALIGNED_PUBLIC = 0x48;
const WORD_ALIGNED_COMMON = 0x58;
const GROUP_MEMBER = 0xff;
const LONGEST_DATA_RECORD = 512;
const POINTER_SIZE = 4;
/** The first byte of a fixup: its mode and the kind of its location. */
const LOCATION = { jump: 0x84, offset: 0xc4, segment: 0xc8, pointer: 0xcc };
const FRAME_OF_TARGET_EXTERNAL = 0x56;
const FRAME_OF_LOCATION_EXTERNAL = 0x46;
/** An index from here on takes two bytes, high first, with this bit set in the first. */
const LONG_INDEX = 0x80;

export function encodeRecord(type: RecordType, contents: readonly number[]): number[] {
  const bytes = [type, ...u16(contents.length + 1), ...contents];
  return [...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff];
}

function encodeIndex(index: number): number[] {
  return index < LONG_INDEX ? [index] : [LONG_INDEX | (index >> 8), index & 0xff];
}

function encodeFixup({ offset, kind, target }: Fixup, recordStart: number, externals: readonly string[]): number[] {
  const location = [LOCATION[kind] | ((offset - recordStart) >> 8), (offset - recordStart) & 0xff];
  const method = kind === "jump" ? FRAME_OF_LOCATION_EXTERNAL : FRAME_OF_TARGET_EXTERNAL;
  return [...location, method, ...encodeIndex(externals.indexOf(target) + 1)];
}

function encodeContents(segment: number, { bytes, fixups }: Section, externals: readonly string[]): number[] {
  const records: number[][] = [];
  for (let start = 0; start < bytes.length;) {
    const limit = start + LONGEST_DATA_RECORD;
    // A fixup's location must lie within one record.
    const end = fixups.find(({ offset }) => offset < limit && offset + POINTER_SIZE > limit)?.offset ?? limit;
    const own = fixups.filter(({ offset }) => offset >= start && offset < end);
    records.push(encodeRecord(RecordType.Data, [segment, ...u16(start), ...bytes.slice(start, end)]));
    const encoded = own.flatMap((fixup) => encodeFixup(fixup, start, externals));
    if (own.length > 0) records.push(encodeRecord(RecordType.Fixups, encoded));
    start = end;
  }
  return records.flat();
}

function encodePublics(group: number, segment: number, { publics }: Section): number[] {
  return [...publics].flatMap(([name, offset]) =>
    encodeRecord(RecordType.Publics, [group, segment, ...counted(name), ...u16(offset), 0]),
  );
}

export function encodeModule({ name, codeSegment, code, data, commonSegment, needs = [] }: ObjectModule): number[] {
  const targets = [...code.fixups, ...(data?.fixups ?? [])].map(({ target }) => target);
  const externals = [...new Set([...targets, ...needs])];
  const [dataSegment, dataAttributes] = commonSegment
    ? [commonSegment, WORD_ALIGNED_COMMON]
    : ["_DATA", WORD_ALIGNED_PUBLIC];
  const segment = (attributes: number, { bytes }: Section, ownName: Name, className: Name): number[] =>
    encodeRecord(RecordType.Segment, [attributes, ...u16(bytes.length), ownName, className, Name.None]);
  return [
    encodeRecord(RecordType.ModuleName, counted(name)),
    encodeRecord(RecordType.Names, ["", "CODE", codeSegment, dataSegment, "DATA", "DGROUP"].flatMap(counted)),
    segment(BYTE_ALIGNED_PUBLIC, code, Name.Code, Name.CodeClass),
    data ? segment(dataAttributes, data, Name.Data, Name.DataClass) : [],
    data ? encodeRecord(RecordType.Group, [Name.Group, GROUP_MEMBER, DATA_SEGMENT]) : [],
    externals.flatMap((external) => encodeRecord(RecordType.Externals, [...counted(external), 0])),
    encodePublics(0, CODE_SEGMENT, code),
    data ? encodePublics(DGROUP, DATA_SEGMENT, data) : [],
    encodeContents(CODE_SEGMENT, code, externals),
    data ? encodeContents(DATA_SEGMENT, data, externals) : [],
    encodeRecord(RecordType.ModuleEnd, [0]),
  ].flat();
}
