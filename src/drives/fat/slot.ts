import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import { dwordAt, viewOf, wordAt } from "../../base/binary.js";
import type { DosTimestamp } from "../drive.js";
import { fromPaddedName, toPaddedName, upperCaseName } from "../names.js";
import { ENTRY_BYTES } from "./layout.js";

export const enum SlotField {
  Attributes = 0x0b,
  LetterCase = 0x0c,
  Modified = 0x16,
  FirstCluster = 0x1a,
  Size = 0x1c,
}

/** What the first byte of a name may say instead. */
export const enum SlotMark {
  EndOfDirectory = 0x00,
  StandsForE5 = 0x05,
  Deleted = 0xe5,
}

export const LONG_NAME_ATTRIBUTES = 0x0f;

/** The 32 bytes of a directory entry, in place on a volume. */
export class Slot {
  constructor(
    private readonly volume: Uint8Array,
    public offset: number,
  ) {}

  get bytes(): Uint8Array {
    return this.volume.subarray(this.offset, this.offset + ENTRY_BYTES);
  }

  get paddedName(): string {
    const name = this.bytes.subarray(0, SlotField.Attributes);
    return decodeCp437(Array.from(name, (byte, at) => (at === 0 && byte === SlotMark.StandsForE5 ? 0xe5 : byte)));
  }

  get name(): string {
    return upperCaseName(fromPaddedName(this.paddedName));
  }

  set name(name: string) {
    this.bytes.set(encodeCp437(toPaddedName(name)));
    if (this.bytes[0] === SlotMark.Deleted) this.bytes[0] = SlotMark.StandsForE5;
    this.bytes[SlotField.LetterCase] = 0;
  }

  get attributes(): number {
    return this.volume[this.offset + SlotField.Attributes];
  }

  set attributes(attributes: number) {
    this.bytes[SlotField.Attributes] = attributes;
  }

  get modified(): DosTimestamp {
    return dwordAt(this.volume, this.offset + SlotField.Modified);
  }

  set modified(modified: DosTimestamp) {
    viewOf(this.bytes).setUint32(SlotField.Modified, modified, true);
  }

  get firstCluster(): number {
    return wordAt(this.volume, this.offset + SlotField.FirstCluster);
  }

  set firstCluster(cluster: number) {
    viewOf(this.bytes).setUint16(SlotField.FirstCluster, cluster, true);
  }

  get size(): number {
    return dwordAt(this.volume, this.offset + SlotField.Size);
  }

  set size(size: number) {
    viewOf(this.bytes).setUint32(SlotField.Size, size, true);
  }
}
