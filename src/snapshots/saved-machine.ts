// The content of a snapshot. The parts inside it have formats and versions of their own.
import { storedFormat } from "../base/stored/format.js";
import * as shape from "../base/stored/shape.js";
import type { FileFormat } from "./container.js";
import { savedMemoryDrive, savedSource } from "./parts/media.js";
import { readOnlyList } from "./parts/units.js";
import { savedMemory } from "./saved-memory.js";

const { boolean, count, dictionary, oneOf, record, text, word } = shape;

const letter = shape.where(text, "it is a drive letter", (name) => /^[A-Z]$/.test(name));

const specification = record({
  cpu: record({ model: oneOf("8086", "186", "286", "386"), fpu: boolean, engine: oneOf("auto", "interpreter") }),
  ticksPerSecond: count,
  video: oneOf("vga", "hercules"),
  drivers: record({ mouse: boolean, xms: boolean, ems: boolean, ansi: shape.optional(boolean) }),
  startTime: shape.integer(Date.UTC(1980, 0), Date.UTC(2100, 0)),
});

const savedMachine = record({
  specification,
  system: oneOf("built-in", "freedos", "disk"),
  currentDrive: letter,
  environment: dictionary(text),
  extraPath: readOnlyList(text),
  /** Where the labels are in the ROM that `memory` holds. */
  firmware: shape.map(text, record({ segment: word, origin: word, labels: dictionary(word) })),
  memory: savedMemory,
  drives: dictionary(savedSource, letter),
  /** Z: of the built-in DOS. */
  systemDrive: shape.nullable(savedMemoryDrive),
  parts: dictionary(shape.checkedBy("the part's format")),
  versions: dictionary(count),
});

export type SavedMachine = shape.Stored<typeof savedMachine>;

function addPartVersions(old: { parts: object }): object {
  return { ...old, versions: Object.fromEntries(Object.keys(old.parts).map((name) => [name, 1])) };
}

export const SNAPSHOT: FileFormat<SavedMachine> = { kind: "snapshot", ...storedFormat(savedMachine, addPartVersions) };
