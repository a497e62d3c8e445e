import type { FarPointer } from "../../bus/address.js";
import type { AnyType, ValueOf } from "../types/type.js";
import type { SdkOptions } from "./routine.js";

/** A global that lives in the program's own data. */
export interface Variable<Of extends AnyType = AnyType> extends SdkOptions {
  readonly summary: string;
  readonly type: Of;
  /** Zero if left out. */
  readonly initial?: ValueOf<Of>;
  /** For a name that is laid over memory of the BIOS or a card. */
  readonly absolute?: FarPointer;
  /** @internal Lets a C program define the name itself. Only routines that share its header may then touch it. */
  readonly replaceable?: boolean;
}

export function variable<Of extends AnyType>(summary: string, type: Of, initial?: ValueOf<Of>): Variable<Of> {
  return { summary, type, initial };
}

export type Variables = Readonly<Record<string, Variable>>;
export type Globals<Of extends Variables> = { -readonly [Name in keyof Of]: ValueOf<Of[Name]["type"]> };

/** The hidden variable that holds a string result until the next one. */
export const RESULT_TEXT = "result_text";
