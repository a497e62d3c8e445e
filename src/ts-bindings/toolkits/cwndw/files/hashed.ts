// Hashed files: dBase files of a prime number of records, with the key's place in the header's spare bytes.
import { DBF_BLOCK_SIZE, encodeDbfHeader, DBF_END_OF_FIELDS, joinBytes, u16 } from "realmode/formats";
import { bytes, int, long, text, word, type GuestTask } from "realmode/host-calls";
import { LONG_MAX } from "../fields/calendar.js";
import { Failure, FileType, OpenMode, Status } from "../constants.js";
import type { Cwndw } from "../context.js";
import { complete, writeAt, type File } from "./file-table.js";
import { dataFile } from "./files.js";
import { checkedTask } from "../screen/keys.js";
import { refuseParameter } from "../screen/messages.js";
import { loadDictionary, onDisk, openFile } from "./opening.js";
import { readRecord, recordBytes, recordPosition } from "./records.js";
import { primeFrom } from "../fields/strings.js";
import { MOST_FIELDS } from "../types.js";

const MOST_RECORDS = 999_999;
const LONGEST_KEY = 254;
const MOST_PROBES = 200;
const BAD_KEY = -1;
const CROWDED = -4;
const USUAL_KEY_CODE = 0xff;
const BYTES_AT_ONCE = 0x8000;
const BLANK = 0x20;

/** The multiplier and the increment of a compiler's `rand`. */
type Rand = readonly [number, number];
const MICROSOFT_RAND: Rand = [214_013, 2_531_011];
const BORLAND_RAND: Rand = [22_695_477, 1];

/** The records that may hold a key, in turn. The original takes its steps from `rand`. */
function* probes(key: Uint8Array, records: number, [multiplier, increment]: Rand): Generator<number, void> {
  const hash = key.reduce((sum, byte, index) => (sum + (byte << (8 * (index % 4)))) | 0, 0);
  let seed = (hash & 0x7fff) + ((hash >> 16) & 0x7fff);
  let place = (hash & LONG_MAX) % records;
  for (let count = 0; count < MOST_PROBES; count++) {
    yield (place % records) + 1;
    do {
      seed = (Math.imul(seed, multiplier) + increment) | 0;
      place += (seed >> 16) & 0x7fff;
    } while (place < records);
  }
}

export function* findHashed(cw: Cwndw, file: File, key: Uint8Array, wantsRoom: boolean): GuestTask<number> {
  const { prime, offset } = file.entry;
  let deleted: number | undefined;
  for (const number of probes(key, prime, cw.state.turboOriginal ? BORLAND_RAND : MICROSOFT_RAND)) {
    if (!(yield* readRecord(cw, file, recordPosition(file, number)))) break;
    const record = recordBytes(file);
    if (record[0] === Status.EMPTY) return wantsRoom ? (deleted ?? number) : BAD_KEY;
    if (record[0] === Status.DELETED) deleted ??= number;
    else if (key.every((byte, index) => record[offset + index] === byte)) return wantsRoom ? BAD_KEY : number;
  }
  return wantsRoom ? (deleted ?? CROWDED) : CROWDED;
}

interface Plan {
  readonly fields: number;
  readonly rec_len: number;
  readonly max_rec: number;
  readonly key_off: number;
  readonly key_len: number;
}

function* fill(cw: Cwndw, file: File, { fields, rec_len, max_rec, key_off, key_len }: Plan): GuestTask {
  const records = primeFrom(max_rec);
  const header = new Uint8Array((fields + 1) * DBF_BLOCK_SIZE + 1);
  header.set(
    joinBytes([
      encodeDbfHeader({ records, headerLength: header.length, recordLength: rec_len }),
      u16(key_off),
      [key_len, USUAL_KEY_CODE],
    ]),
  );
  for (let field = 1; field <= fields; field++)
    header[field * DBF_BLOCK_SIZE] = field < fields ? Status.EMPTY : DBF_END_OF_FIELDS;
  header[header.length - 1] = DBF_END_OF_FIELDS;
  yield* writeAt(cw, file, 0, header);
  const atOnce = Math.ceil(BYTES_AT_ONCE / rec_len);
  const empties = Uint8Array.from({ length: atOnce * rec_len }, (_, at) => (at % rec_len === 0 ? Status.EMPTY : BLANK));
  for (let done = 0; done < records; done += atOnce) {
    yield* writeAt(cw, file, header.length + done * rec_len, empties.subarray(0, (records - done) * rec_len));
  }
  yield* loadDictionary(cw, file);
  Object.assign(file.own, { mode: OpenMode.update, changed: true });
  file.entry.write = "w".charCodeAt(0);
  yield* complete(cw, file);
}

export const hashedRoutines = {
  hashmake: checkedTask(
    "Makes a hashed file of empty records, their number raised to a prime, and gives its handle in `update` mode.",
    [text("fname"), word("fields"), word("rec_len"), long("max_rec"), word("key_off"), word("key_len")],
    int,
    function* (cw, plan) {
      const { fname, fields, rec_len, max_rec, key_off, key_len } = plan;
      const isKeySound = key_off >= 1 && key_len >= 1 && key_len <= LONGEST_KEY && key_off + key_len <= rec_len;
      const isSizeSound =
        fields >= 1 &&
        fields <= MOST_FIELDS &&
        max_rec >= 2 &&
        max_rec <= MOST_RECORDS &&
        rec_len <= cw.globals.DISCBLCK;
      if (fname === "" || !isKeySound || !isSizeSound) return refuseParameter(cw, "hashmake", 525, Failure.Parameter);
      return yield* onDisk(
        cw,
        fname,
        openFile(cw, fname, FileType.hashed, OpenMode.recreate, (file) => fill(cw, file, plan)),
      );
    },
  ),
  hashread: checkedTask(
    "Reads the record with a key, or for an `access` of 1 finds room for it. Gives its number; -1 if the key is missing or taken, -4 if the file is too full.",
    [int("fh"), bytes()("key"), int("access")],
    long,
    function* (cw, { fh, key, access }) {
      const file = dataFile(cw, fh);
      if (file?.entry.ftype !== FileType.hashed || file.entry.prime < 1)
        return refuseParameter(cw, "hashread", 499, Failure.Parameter);
      return yield* onDisk(cw, file.own.path, findHashed(cw, file, key.read(0, file.entry.key_len), access !== 0));
    },
  ),
};
