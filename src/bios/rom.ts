import { image } from "../../firmware/bios/image.js";
import { linearOf, offsetOf, segmentOf, type FarPointer } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import { Flag, type Cpu } from "../cpu/cpu.js";
import { labelPointer } from "../services/firmware.js";

type Label = keyof typeof image.labels;

export function romPointer(memory: Memory, label: Label): FarPointer {
  return labelPointer(memory, image, label);
}

export function romAddress(memory: Memory, label: Label): number {
  return linearOf(romPointer(memory, label));
}

export function jumpTo(cpu: Cpu, target: FarPointer): void {
  cpu.cs = segmentOf(target);
  cpu.ip = offsetOf(target);
}

/** Answers the branch that follows a trap in the ROM. It sets the live carry flag, which the caller never sees. */
export function tellStub(cpu: Cpu, carry: boolean): void {
  cpu.flags = carry ? cpu.flags | Flag.Carry : cpu.flags & ~Flag.Carry;
}
