import { VideoWindow } from "../../../bus/memory.js";
import { Path } from "../../../bus/planar-path.js";
import type { Core } from "../../core.js";
import { Flag } from "../../cpu.js";
import { Register, Segment, type Instruction } from "../../instruction.js";

/** Below this many elements, setting a bulk transfer up costs more than it saves. */
const SHORTEST_BULK = 8;

/** The lowest address of `count` elements from a pointer register on, or -1 if they leave their segment. */
function spanStart(cpu: Core, i: Instruction, segment: Segment, pointer: Register, count: number): number {
  const offset = (cpu.dwords[pointer] & i.addressMask) >>> 0;
  const lowest = cpu.controlFlags & Flag.Direction ? offset - (count - 1) * i.size : offset;
  const limit = Math.min(cpu.limits[segment], i.addressMask >>> 0);
  return lowest < 0 || lowest + count * i.size - 1 > limit ? -1 : (cpu.bases[segment] + lowest) | 0;
}

/** Whether the bytes are cells of a VGA, and nothing that happens to them can concern the clock. */
function isPlanar({ memory }: Core, address: number, length: number): boolean {
  const { path } = memory.video;
  const offset = address - VideoWindow.Start;
  return path !== undefined && !path[Path.Watched] && offset >= 0 && offset + length <= path[Path.PlanarSize];
}

/** Element by element, since each read loads the latches for the write that follows it. */
function movePlanar(cpu: Core, { size }: Instruction, from: number, to: number, count: number): number {
  const { memory } = cpu;
  if (from < 0 || to < 0 || cpu.isFetched(to, count * size)) return 0;
  const isBackward = (cpu.controlFlags & Flag.Direction) !== 0;
  for (let element = 0; element < count; element++) {
    const at = size * (isBackward ? count - 1 - element : element);
    let value = 0;
    for (let byte = 0; byte < size; byte++) value |= memory.read8(from + at + byte) << (8 * byte);
    for (let byte = 0; byte < size; byte++) memory.write8(to + at + byte, value >> (8 * byte));
  }
  return count;
}

export function moveInBulk(cpu: Core, i: Instruction, count: number): number {
  if (count < SHORTEST_BULK) return 0;
  const { memory } = cpu;
  const length = count * i.size;
  const from = spanStart(cpu, i, i.segment, Register.SI, count);
  const to = spanStart(cpu, i, Segment.ES, Register.DI, count);
  if (isPlanar(cpu, from, length) || isPlanar(cpu, to, length)) return movePlanar(cpu, i, from, to, count);
  // A destination just ahead of the source makes the copy repeat a pattern.
  const lead = cpu.controlFlags & Flag.Direction ? from - to : to - from;
  if ((lead > 0 && lead < length) || cpu.isFetched(to, length)) return 0;
  if (!memory.isPlainToRead(from, length) || !memory.prepareBulkWrite(to, length)) return 0;
  memory.ram.copyWithin(to, from, from + length);
  return count;
}

export function fillInBulk(cpu: Core, i: Instruction, count: number): number {
  if (count < SHORTEST_BULK) return 0;
  const { ram } = cpu;
  const length = count * i.size;
  const to = spanStart(cpu, i, Segment.ES, Register.DI, count);
  if (isPlanar(cpu, to, length)) {
    for (let byte = 0; byte < length; byte++) cpu.memory.video.write(to + byte, cpu.bytes[byte & (i.size - 1)]);
    return count;
  }
  if (cpu.isFetched(to, length) || !cpu.memory.prepareBulkWrite(to, length)) return 0;
  for (let byte = 0; byte < i.size; byte++) ram[to + byte] = cpu.bytes[byte];
  for (let filled = i.size; filled < length; filled *= 2) {
    ram.copyWithin(to + filled, to, to + Math.min(filled, length - filled));
  }
  return count;
}
