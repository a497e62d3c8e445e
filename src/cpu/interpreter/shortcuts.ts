import { Condition, isMemory, Operand, Register, Repeat, Segment } from "../instruction.js";
import type { Operation } from "../opcodes.js";
import { byteRegisterOffset, RegisterLayout } from "../register-file.js";
import { Access, Shortcut, type CachedInstruction } from "./cached-instruction.js";

const SHORTCUTS: Partial<Record<Operation, Shortcut>> = {
  lea: Shortcut.LoadAddress,
  loadFar: Shortcut.LoadFar,
  push: Shortcut.Push,
  pop: Shortcut.Pop,
  stos: Shortcut.StoreString,
  lods: Shortcut.LoadString,
  jmp: Shortcut.Jump,
  loop: Shortcut.Loop,
  call: Shortcut.Call,
  ret: Shortcut.Return,
  add: Shortcut.Add,
  adc: Shortcut.AddWithCarry,
  sub: Shortcut.Subtract,
  sbb: Shortcut.SubtractWithBorrow,
  cmp: Shortcut.Compare,
  inc: Shortcut.Step,
  dec: Shortcut.Step,
  and: Shortcut.And,
  or: Shortcut.Or,
  xor: Shortcut.Xor,
  test: Shortcut.Test,
  shl: Shortcut.ShiftLeft,
  shr: Shortcut.ShiftRight,
};

/**
 * Gives an instruction its shortcut, if it has one. Registers share a buffer with RAM, so a shortcut sees any operand
 * as an address; an immediate is added to the register that is always zero.
 */
export function planShortcut(i: CachedInstruction, registersAddress: number): void {
  if (i.size === 4 || i.addressMask !== 0xffff || i.repeat !== Repeat.None || i.isPatched) return;
  const shortcut = choose(i);
  i.shortcut = shortcut;
  i.to = registersAddress + placeOf(i.destination);
  i.from = registersAddress + placeOf(i.source);
  if (shortcut === Shortcut.None || shortcut === Shortcut.LoadAddress) return;
  if (shortcut === Shortcut.Step) i.detail = i.operation === "inc" ? 1 : -1;
  if (isMemory(i.source)) {
    i.access = Access.ReadsSource;
  } else if (isMemory(i.destination)) {
    const onlyReads = shortcut === Shortcut.Compare || shortcut === Shortcut.Test || shortcut === Shortcut.Push;
    i.access = onlyReads ? Access.ReadsDestination : Access.WritesDestination;
  }
}

function choose({ operation, size, destination, detail }: CachedInstruction): Shortcut {
  const toSegment = destination >= Operand.Segment && destination < Operand.Memory8;
  switch (operation) {
    case "mov":
      if (!toSegment) return size === 1 ? Shortcut.Move8 : Shortcut.Move16;
      return [Segment.DS, Segment.ES].includes(destination - Operand.Segment) ? Shortcut.LoadSegment : Shortcut.None;
    case "j":
      if (detail === Condition.Equal) return Shortcut.JumpIfEqual;
      return detail === Condition.NotEqual ? Shortcut.JumpIfNotEqual : Shortcut.JumpIf;
    case "xchg":
      return size === 2 ? Shortcut.Exchange16 : Shortcut.None;
    case "push":
      return destination === Operand.Word + Register.SP ? Shortcut.None : Shortcut.Push;
    case "pop":
      return toSegment ? Shortcut.None : Shortcut.Pop;
    default:
      return SHORTCUTS[operation] ?? Shortcut.None;
  }
}

function placeOf(operand: Operand): number {
  if (operand < Operand.Word) return byteRegisterOffset(operand);
  if (operand < Operand.Segment) return 4 * (operand & 7);
  return operand < Operand.Memory8 ? RegisterLayout.Selectors + 4 * (operand & 7) : 4 * Register.None;
}
