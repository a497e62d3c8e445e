// What the built-in DOS keeps outside guest memory.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { directoryPath } from "./media.js";
import { anyDword, byteList, readOnlyList } from "./units.js";

const { boolean, byte, bytes, count, dword, farPointer, integer, list, map, nullable, record, text, word } = shape;

const location = record({ drive: integer(0, 25), path: directoryPath });

const openFile = record({ location, writable: boolean, stamp: nullable(anyDword), written: boolean, deleted: boolean });

const listing = record({
  entries: readOnlyList(record({ name: text, attributes: byte, size: count, modified: anyDword })),
  changes: count,
});

const lineBeingTyped = record({
  capacity: byte,
  startColumn: count,
  text: list(byte, 0xff),
  template: list(byte, 0xff),
  templateIndex: integer(0, 0xffff),
  inserting: boolean,
  extended: boolean,
  search: byte,
  done: boolean,
});

export const DOS_PARTS = {
  dos: storedFormat(record({ booted: boolean })),
  "dos.processes": storedFormat(record({ firstPsp: word })),
  "dos.files": storedFormat(
    record({
      records: map(count, openFile),
      changes: count,
      sizes: map(count, nullable(count)),
      orphans: map(count, bytes()),
    }),
  ),
  "dos.fcbs": storedFormat(record({ nextId: count })),
  "dos.locks": storedFormat(record({ locks: list(record({ file: word, start: dword, length: dword })) })),
  "dos.searches": storedFormat(
    shape.where(
      record({
        serial: count,
        listings: map(count, listing),
        directories: list(location),
        directoryNumbers: map(text, word),
        nextDirectory: word,
      }),
      "its directories are numbered without a gap",
      ({ directories, nextDirectory }) => nextDirectory <= directories.length,
    ),
  ),
  "dos.console": storedFormat(record({ pending: byte, column: count, videoVector: farPointer })),
  "dos.input": storedFormat(
    record({
      line: nullable(lineBeingTyped),
      collected: byteList,
      template: byteList,
      unread: byteList,
      afterReturn: boolean,
    }),
  ),
  "dos.pipe": storedFormat(
    shape.where(
      record({ connected: boolean, held: bytes(), start: count, length: count, endReported: boolean }),
      "it holds as much as it says",
      ({ held, length }) => length <= held.length,
    ),
  ),
};
