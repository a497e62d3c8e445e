// Where a routine's arguments lie on the stack, and where its result goes.
import { farPointer, type FarPointer } from "../../../bus/address.js";
import type { Cpu } from "../../../cpu/cpu.js";
import { advance, type Dialect, type Guest } from "../../types/guest.js";
import type { RegisterResult } from "../../types/numbers.js";
import { definePointer } from "../../types/pointers.js";
import { textBuffer } from "../../types/text.js";
import type { AnyType } from "../../types/type.js";
import type { Routine } from "../routine.js";

/** The pointers to the module record and to the routine's name, which lie above the return address. */
export const GATE_ARGUMENTS_SIZE = 8;

interface Slot {
  readonly name: string;
  readonly type: AnyType;
  /** From the top of the stack. */
  readonly offset: number;
}

export interface CallPlan {
  /** As the program calls it, which may be an alias. */
  readonly name: string;
  readonly ownName: string;
  readonly routine: Routine;
  readonly slots: readonly Slot[];
  /** Where Pascal wants a string result. */
  readonly resultSlot: number | undefined;
  readonly poppedSize: number;
}

/** An array always goes by address, and in Pascal a record too. */
export function passedAs(type: AnyType, { pascalData }: Dialect): AnyType {
  const byAddress = type.form === "array" || (type.form === "record" && pascalData);
  return byAddress ? definePointer({ pointee: type, at: type.load, accept: type.accept, blank: type.blank }) : type;
}

export function stackSizeOf(type: AnyType, dialect: Dialect): number {
  return (passedAs(type, dialect).size(dialect) + 1) & ~1;
}

export function planCall(names: Pick<CallPlan, "name" | "ownName">, routine: Routine, dialect: Dialect): CallPlan {
  const first = GATE_ARGUMENTS_SIZE + (dialect.farCode ? 4 : 2);
  const resultSlot = dialect.pascalData && routine.result.form === "text" ? first : undefined;
  let offset = resultSlot === undefined ? first : first + textBuffer.size(dialect);
  const nearestFirst = dialect.pascalOrder ? routine.parameters.toReversed() : routine.parameters;
  const slots = nearestFirst.map(({ name, type }) => {
    const slot = { name, type: passedAs(type, dialect), offset };
    offset += stackSizeOf(type, dialect);
    return slot;
  });
  return { ...names, routine, slots, resultSlot, poppedSize: dialect.pascalOrder ? offset - first : 0 };
}

export function frameOf(cpu: Cpu): FarPointer {
  return farPointer(cpu.ss, cpu.sp);
}

export function readArguments({ slots }: CallPlan, guest: Guest, frame: FarPointer): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const { name, type, offset } of slots) values[name] = type.load(guest, advance(frame, offset));
  return values;
}

function deliverResult({ routine, resultSlot }: CallPlan, guest: Guest, cpu: Cpu, value: unknown): void {
  const { result } = routine;
  if (resultSlot !== undefined) {
    textBuffer.load(guest, advance(frameOf(cpu), resultSlot)).value = String(value);
  } else if (result.pack) {
    const bits = result.pack(guest, value);
    cpu.ax = bits;
    if (result.size(guest.dialect) > 2) cpu.dx = bits >>> 16;
    else if (result.form === "number" && typeof value === "object") {
      const { bx, dx } = value as RegisterResult;
      cpu.bx = bx ?? cpu.bx;
      cpu.dx = dx ?? cpu.dx;
    }
  }
}

/** Goes back to the stub's caller. Every register that holds no result is as it was. */
export function returnFromCall(plan: CallPlan, guest: Guest, cpu: Cpu, value: unknown): void {
  deliverResult(plan, guest, cpu, value);
  cpu.sp += GATE_ARGUMENTS_SIZE;
  const returnOffset = cpu.pop16();
  cpu.cs = guest.dialect.farCode ? cpu.pop16() : guest.codeSegment;
  cpu.ip = returnOffset;
  cpu.sp += plan.poppedSize;
}
