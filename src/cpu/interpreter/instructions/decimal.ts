import type { Core } from "../../core.js";
import { add, auxiliaryOf, Carries, carriesFor, carryOf, setResult } from "../../flags.js";
import { Generation } from "../../models.js";
import { divideError } from "./arithmetic.js";
import type { Handlers } from "../handler.js";

export const decimal = {
  daa: (cpu) => adjustPacked(cpu, 1),
  das: (cpu) => adjustPacked(cpu, -1),
  aaa: (cpu) => adjustUnpacked(cpu, 1),
  aas: (cpu) => adjustUnpacked(cpu, -1),

  aam(cpu, { immediate: base }) {
    if (base === 0) {
      setResult(cpu, cpu.traits.generation >= Generation.I286 ? cpu.al >> 1 : 0, 1);
      return divideError(cpu);
    }
    cpu.ah = cpu.al / base;
    cpu.al = setResult(cpu, cpu.al % base, 1);
  },

  aad(cpu, { immediate: base }) {
    cpu.ax = add(cpu, cpu.al, (cpu.ah * base) & 0xff, 0, 1) & 0xff;
  },
} satisfies Handlers;

function lowDigitOverflowed(cpu: Core): boolean {
  return (cpu.al & 0xf) > 9 || auxiliaryOf(cpu) === 1;
}

function adjustPacked(cpu: Core, direction: 1 | -1): void {
  const { al } = cpu;
  const is8086 = cpu.traits.generation === Generation.I8086;
  const low = lowDigitOverflowed(cpu);
  const high = carryOf(cpu) === 1 || al > (is8086 && auxiliaryOf(cpu) ? 0x9f : 0x99);
  const carry = high || (!is8086 && low && direction < 0 && al < 6) ? 1 : 0;
  const adjusted = al + direction * ((low ? 6 : 0) + (high ? 0x60 : 0));
  cpu.al = setResult(cpu, adjusted, 1, carriesFor(carry, 0) | (low ? Carries.Auxiliary : 0));
}

function adjustUnpacked(cpu: Core, direction: 1 | -1): void {
  const adjust = lowDigitOverflowed(cpu);
  if (adjust) {
    // From the 286 on, a carry out of AL reaches AH.
    if (cpu.traits.generation >= Generation.I286) cpu.ax += direction * 6;
    else cpu.al += direction * 6;
    cpu.ah += direction;
  }
  setResult(cpu, cpu.al, 1, adjust ? carriesFor(1, 0) | Carries.Auxiliary : 0);
  cpu.al &= 0xf;
}
