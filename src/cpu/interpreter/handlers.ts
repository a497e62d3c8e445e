import type { Operation } from "../opcodes.js";
import { arithmetic } from "./instructions/arithmetic.js";
import { bits } from "./instructions/bits.js";
import { control } from "./instructions/control.js";
import { decimal } from "./instructions/decimal.js";
import type { Handler } from "./handler.js";
import { moves } from "./instructions/moves.js";
import { shifts } from "./instructions/shifts.js";
import { strings } from "./instructions/strings.js";
import { system } from "./instructions/system.js";

/** The meaning of every operation. */
export const HANDLERS: Readonly<Record<Operation, Handler>> = {
  ...arithmetic,
  ...bits,
  ...control,
  ...decimal,
  ...moves,
  ...shifts,
  ...strings,
  ...system,
};
