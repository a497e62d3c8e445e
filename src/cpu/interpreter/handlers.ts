import type { Operation } from "../opcodes.js";
import { arithmetic } from "./arithmetic.js";
import { bits } from "./bits.js";
import { control } from "./control.js";
import { decimal } from "./decimal.js";
import type { Handler } from "./handler.js";
import { moves } from "./moves.js";
import { shifts } from "./shifts.js";
import { strings } from "./strings.js";
import { system } from "./system.js";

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
