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
  /** Lets a C program define the variable itself, as one whose header has no `extern` does. */
  readonly replaceable?: boolean;
  /**
   * Keeps a large variable out of a C program that neither names it nor calls a routine of its header. No other routine
   * may touch it. A program cannot both define the name itself and call those routines.
   */
  readonly linkedOnUse?: boolean;
  /** For a callback: the routine, or else the C library's function, that the linker points it at. Only in C. */
  readonly pointsAt?: string;
  /** In Pascal it is this variable of another unit, such as "Crt.TextAttr", and keeps that one's first value. */
  readonly pascalAlias?: string;
}

export function variable<Of extends AnyType>(summary: string, type: Of, initial?: ValueOf<Of>): Variable<Of> {
  return { summary, type, initial };
}

export type Variables = Readonly<Record<string, Variable>>;
export type Globals<Of extends Variables> = { -readonly [Name in keyof Of]: ValueOf<Of[Name]["type"]> };

/** The hidden variable that holds a string result until the next one. */
export const RESULT_TEXT = "result_text";
