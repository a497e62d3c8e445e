// Reading a record together with those that it refers to in other files.
import { BLANK } from "realmode/engines";
import { int, text, type GuestTask } from "realmode/host-calls";
import { Failure, FileType, ReadMode, Status } from "../constants.js";
import type { Cwndw } from "../context.js";
import { checked, checkedTask } from "../screen/keys.js";
import { refuse, refuseParameter } from "../screen/messages.js";
import type { Relation } from "../state.js";
import { readMode } from "../types.js";
import { columnsOf, type Column } from "./dbase.js";
import { fileOf, hasDictionary, type File } from "./file-table.js";
import { dataFile, readFixed } from "./files.js";
import { findHashed } from "./hashed.js";
import { indexed, readByIndex } from "./indexes.js";
import { onDisk } from "./opening.js";
import { recordBytes, recordLength } from "./records.js";

const MOST_RELATIONS = 7;
const CIRCULAR = -5;

const enum Refusal {
  NotInFirst = -1,
  NotInSecond = -2,
  NotInKey = -3,
  TypesDiffer = -4,
  AlreadyRelated = -5,
  Parameter = -6,
  TooMany = -8,
}

function named(file: File, field: string): Column | undefined {
  return columnsOf(file).find(({ name }) => name === field);
}

function objectionToField(from: File, to: File, field: string): Refusal | undefined {
  const [source, target] = [named(from, field), named(to, field)];
  if (!source) return Refusal.NotInFirst;
  if (!target) return Refusal.NotInSecond;
  const { ftype, offset, key_len } = to.entry;
  const isInKey = target.start >= offset && target.start + target.length <= offset + key_len;
  if (ftype === FileType.hashed && !isInKey) return Refusal.NotInKey;
  return source.type === target.type ? undefined : Refusal.TypesDiffer;
}

function objectionTo(cw: Cwndw, relation: Relation): Refusal | undefined {
  const [from, to] = [dataFile(cw, relation.from), dataFile(cw, relation.to)];
  if (!from || !to || !hasDictionary(from) || relation.fields.length === 0) return Refusal.Parameter;
  const isReachable =
    to.entry.ftype === FileType.hashed ? relation.index === 0 : indexed(cw, relation.index)?.data.fh === to.fh;
  if (!isReachable) return Refusal.Parameter;
  const others = cw.state.relations.filter((other) => other.from === from.fh);
  if (others.some((other) => other.to === to.fh)) return Refusal.AlreadyRelated;
  if (others.length >= MOST_RELATIONS) return Refusal.TooMany;
  return relation.fields.map((field) => objectionToField(from, to, field)).find((refusal) => refusal !== undefined);
}

/** By the key that is in the file's buffer. */
function* readByHash(cw: Cwndw, file: File): GuestTask<number> {
  const { offset, key_len } = file.entry;
  const number = yield* findHashed(cw, file, recordBytes(file).subarray(offset, offset + key_len), false);
  return number === Failure.General ? 0 : Math.min(number, 1);
}

/** In the order of the file, passing over the places of a hashed file that hold nothing. */
function* readInOrder(cw: Cwndw, file: File, mode: number): GuestTask<number> {
  const onward = mode === ReadMode.firstrec || mode === ReadMode.nextrec ? ReadMode.nextrec : ReadMode.previous;
  let result = yield* readFixed(cw, file, mode, { value: 0 });
  while (result > 0 && file.entry.record.get(0) === Status.EMPTY)
    result = yield* readFixed(cw, file, onward, { value: 0 });
  return result;
}

/** Leaves nothing in the buffer but the values that are looked for. */
function fillInKey(from: File, to: File, { fields }: Relation, status: number): void {
  to.entry.record.write(0, new Uint8Array(recordLength(to)).fill(BLANK).fill(status, 0, 1));
  for (const field of fields) {
    const [source, target] = [named(from, field), named(to, field)];
    if (source && target) target.copy(source);
  }
}

function* readPartner(cw: Cwndw, from: File, to: File, relation: Relation): GuestTask<boolean> {
  fillInKey(from, to, relation, Status.IN_USE);
  const open = indexed(cw, relation.index);
  return (yield* open ? readByIndex(cw, open, ReadMode.random) : readByHash(cw, to)) > 0;
}

/** A file whose record is not found gets an empty one, and so do all that hang on it. */
function* readRelated(cw: Cwndw, from: File, isFound: boolean, above: readonly number[]): GuestTask<number> {
  for (const relation of cw.state.relations.filter((other) => other.from === from.fh)) {
    const to = fileOf(cw, relation.to);
    if (!to || above.includes(to.fh)) return CIRCULAR;
    const hasPartner = isFound && (yield* readPartner(cw, from, to, relation));
    if (!hasPartner) fillInKey(from, to, relation, Status.EMPTY);
    if ((yield* readRelated(cw, to, hasPartner, [...above, to.fh])) === CIRCULAR) return CIRCULAR;
  }
  return 1;
}

function* readAll(cw: Cwndw, file: File, first: GuestTask<number>): GuestTask<number> {
  const result = yield* first;
  return result > 0 ? yield* readRelated(cw, file, true, [file.fh]) : result;
}

export const relationRoutines = {
  dbfrelate: checked(
    "Has `dbfread` of `fh1` also read the record of `fh2` with the same `fields`, by the index `ndx` or for 0 by hashing. Gives 0.",
    [int("fh1"), int("fh2"), int("ndx"), text("fields")],
    int,
    (cw, { fh1, fh2, ndx, fields }) => {
      const relation = { from: fh1, to: fh2, index: ndx, fields: fields.toUpperCase().match(/\w+/g) ?? [] };
      const refusal = objectionTo(cw, relation);
      if (refusal === undefined) cw.state.relations.push(relation);
      return refusal === undefined ? 0 : refuse(cw, " The files cannot be related ", 0, refusal);
    },
  ),
  dbfread: checkedTask(
    "Reads a file or an index, and the related files. One with no such record gets `EMPTY` as its status. Gives 1, or 0 for none.",
    [int("fh"), readMode("mode")],
    int,
    function* (cw, { fh, mode }) {
      const open = indexed(cw, fh);
      const file = open?.data ?? fileOf(cw, fh);
      const lastMode = open || file?.entry.ftype === FileType.hashed ? ReadMode.random : ReadMode.lastrec;
      if (!file || !hasDictionary(file) || mode < 0 || mode > lastMode)
        return refuseParameter(cw, "dbfread", 0, Failure.Parameter);
      const first = open
        ? readByIndex(cw, open, mode)
        : mode === ReadMode.random
          ? readByHash(cw, file)
          : readInOrder(cw, file, mode);
      return yield* onDisk(cw, file.own.path, readAll(cw, file, first));
    },
  ),
};
