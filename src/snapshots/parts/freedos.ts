// What the host keeps about a FreeDOS that it has booted.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { entryFields } from "./media.js";
import { moment } from "./units.js";

const { boolean, byte, bytes, count, farPointer, integer, list, map, nullable, record, text, word } = shape;

/** A number in DOS's table of open files, or -1. */
const fileNumber = integer(-1, 0xff);
const mirroredEntry = record({ ...entryFields, bytes: bytes(), cluster: word });

export const FREEDOS_PARTS = {
  freedos: storedFormat(
    record({
      listOfLists: farPointer,
      swappableData: farPointer,
      kernelEntry: farPointer,
      psp: word,
      environment: list(text),
      environmentBlock: word,
      hasIdled: boolean,
    }),
  ),
  "freedos.files": storedFormat(
    record({ drives: list(nullable(list(mirroredEntry))), systemAreas: map(text, bytes()) }),
    // Version 1 copied every drive file by file, and noted neither clusters nor boot sectors.
    (drives: object[][]) => ({
      drives: drives.map((entries) => entries.map((entry) => ({ ...entry, cluster: 0 }))),
      systemAreas: new Map(),
    }),
  ),
  "freedos.shell": storedFormat(
    record({
      parent: word,
      shell: word,
      outcome: record({
        exitCode: byte,
        ranSomething: boolean,
        hasBegun: boolean,
        notFound: boolean,
        environment: nullable(list(text)),
      }),
    }),
  ),
  "freedos.streams": storedFormat(
    record({
      inputFile: fileNumber,
      errorFile: fileNumber,
      afterReturn: boolean,
      lastCall: moment,
      polls: count,
      progress: count,
    }),
  ),
};
