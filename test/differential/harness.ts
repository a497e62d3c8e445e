// Runs one guest on realmode and on v86, and reports the first difference.
import { hex } from "../../src/base/numbers.js";
import { filesOnImage } from "../support/outside/mtools.js";
import type { Picture } from "../support/outside/v86-screen.js";
import { type ComparedPc, type Guest, RealmodePc, type RealmodeSetup, startV86 } from "./machines.js";
import { type Mask, pictureDifference } from "./pictures.js";

export interface Comparison extends Partial<RealmodeSetup> {
  /** Drives one machine to the point at which the two are compared. */
  script(pc: ComparedPc): Promise<void>;
  memory?: { address: number; length: number }[];
  mask?: Mask;
}

export interface Observation {
  output: string;
  files: Record<string, Uint8Array>;
  picture: Picture;
  /** By address. */
  memory: Map<number, Uint8Array>;
}

const CONTEXT = 8;

async function observe(pc: ComparedPc, { script, memory = [] }: Comparison): Promise<Observation> {
  await script(pc);
  return {
    output: pc.serial,
    files: filesOnImage(pc.hardDisk as Uint8Array),
    picture: pc.picture(),
    memory: new Map(memory.map(({ address, length }) => [address, pc.readMemory(address, length)])),
  };
}

function bytesDifference(subject: string, ours: Uint8Array, theirs: Uint8Array, base = 0): string | undefined {
  const at = (ours.length > theirs.length ? ours : theirs).findIndex((_, index) => ours[index] !== theirs[index]);
  if (at < 0) return undefined;
  const [our, their] = [ours, theirs].map(
    (bytes) => Array.from(bytes.subarray(at, at + CONTEXT), (byte) => hex(byte, 2)).join(" ") || "the end",
  );
  return `${subject} differs at ${hex(base + at, 5)}h\n  actual:   ${our}\n  expected: ${their}`;
}

function outputDifference(ours: string, theirs: string): string | undefined {
  if (ours === theirs) return undefined;
  const [our, their] = [ours, theirs].map((text) => [
    ...text.split("\n").map((line) => JSON.stringify(line)),
    "the end",
  ]);
  const line = our.findIndex((text, index) => text !== their[index]);
  return `the output differs in line ${line + 1}\n  actual:   ${our[line]}\n  expected: ${their[line]}`;
}

/** In the order output, files, screen, memory. */
export function firstDifference(ours: Observation, theirs: Observation, mask?: Mask): string | undefined {
  const files = Object.keys({ ...ours.files, ...theirs.files }).map((path) => {
    if (path in ours.files !== path in theirs.files) return `${path} is ${path in ours.files ? "extra" : "missing"}`;
    return bytesDifference(path, ours.files[path], theirs.files[path]);
  });
  const memory = [...ours.memory].map(([address, bytes]) =>
    bytesDifference("memory", bytes, theirs.memory.get(address) as Uint8Array, address),
  );
  const screen = pictureDifference(ours.picture, theirs.picture, mask);
  return [outputDifference(ours.output, theirs.output), ...files, screen, ...memory].find(Boolean);
}

export async function compareWithV86(guest: Guest, comparison: Comparison) {
  const { system = "boot", engine = "auto" } = comparison;
  const ours = await observe(new RealmodePc(guest, { system, engine }), comparison);
  const theirs = await observe(await startV86(guest), comparison);
  return { ours, theirs, difference: firstDifference(ours, theirs, comparison.mask) };
}
