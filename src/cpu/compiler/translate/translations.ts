import { Operand, Register, Repeat, Segment, type Instruction } from "../../instruction.js";
import type { Operation } from "../../opcodes.js";
import type { Builder } from "../builder.js";
import { arithmetic } from "./arithmetic.js";
import { bits } from "./bits.js";
import { control } from "./control.js";
import { decimal } from "./decimal.js";
import { moves } from "./moves.js";
import { shifts } from "./shifts.js";
import { strings } from "./strings.js";
import type { Translations } from "./translation.js";
import { x87 } from "./x87.js";

/** These end their instruction themselves. After the others, the next one follows. */
const BRANCHING: Translations = { ...control, ...strings };
const TRANSLATIONS: Translations = { ...arithmetic, ...bits, ...decimal, ...moves, ...shifts, ...x87, ...BRANCHING };

const ONLY_16_BITS: readonly Operation[] = ["enter", "leave", "bound"];

/** Rare instructions and rare forms are left to the interpreter, so that their meaning is written once. */
export function isTranslatable(i: Instruction): boolean {
  const { operation, destination } = i;
  if (!(operation in TRANSLATIONS) || (destination === Operand.Segment + Segment.CS && operation !== "push"))
    return false;
  if (i.size === 4 && (operation in control || ONLY_16_BITS.includes(operation))) return false;
  switch (operation) {
    case "shld":
    case "shrd":
      return i.size === 4 || (i.third === Operand.Immediate && i.immediate <= 16);
    case "enter":
      return i.detail === 0;
    case "idiv":
      return i.repeat === Repeat.None;
    case "pop":
      return i.base !== Register.SP;
    default:
      return true;
  }
}

export function endsBlock(i: Instruction): boolean {
  return i.operation in control || !isTranslatable(i);
}

export function translate(b: Builder): void {
  const { instruction } = b;
  TRANSLATIONS[instruction.operation]?.(b, instruction);
  if (!(instruction.operation in BRANCHING)) b.goOn();
}
