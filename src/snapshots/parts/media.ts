// Disks, files and the drives that hold them.
import * as shape from "../../base/stored/shape.js";
import { MAX_DEPTH } from "../../drives/limits.js";
import { isShortName } from "../../drives/names.js";
import { anyDword, readOnlyList } from "./units.js";

const { boolean, byte, bytes, count, integer, oneOf, record, text, where } = shape;

const shortName = where(text, "it is a DOS name", isShortName);
/** From the root, which is the empty list. */
export const directoryPath = readOnlyList(shortName, MAX_DEPTH);
export const filePath = where(directoryPath, "it is not the root", ({ length }) => length > 0);

export const entryFields = { path: filePath, attributes: byte, modified: anyDword };
export const storedEntries = readOnlyList(record({ ...entryFields, bytes: bytes() }));

export const savedDisk = record({
  kind: oneOf("diskette", "hard disk"),
  geometry: record({ cylinders: count, heads: integer(1, 0x100), sectorsPerTrack: integer(1, 0xff) }),
  bytes: bytes(),
  changed: boolean,
});

/** How much more the guest may add. A restore holds both to today's limits. */
const room = { spareBytes: shape.number(-Infinity, Infinity), spareEntries: shape.number(-Infinity, Infinity) };
const memoryDriveFields = { ...room, label: text, entries: storedEntries };
export const savedMemoryDrive = record(memoryDriveFields);

const folderNote = record({ path: filePath, hostName: text, attributes: shape.nullable(byte) });

/** A digest of the archive or image as the run found it: see `Medium.origin`. */
const origin = shape.optional(text);

/** Whatever lives in memory is carried. A folder of the host is only named. */
export const savedSource = shape.either(
  record({ kind: oneOf("folder"), name: text, notes: record({ ...room, entries: readOnlyList(folderNote) }) }),
  record({ kind: oneOf("memory"), name: text, files: savedMemoryDrive }),
  record({ kind: oneOf("archive"), name: text, origin, files: record({ ...memoryDriveFields, base: storedEntries }) }),
  record({ kind: oneOf("image"), name: text, origin, disk: savedDisk, nextClusters: readOnlyList(count) }),
);
