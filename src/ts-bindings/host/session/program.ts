import { encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { linearOf, offsetOf, segmentOf, type FarPointer } from "../../../bus/address.js";
import type { Memory } from "../../../bus/memory.js";
import { callFar, callNear, type GuestTask } from "../../../services/tasks.js";
import type { Dialect, Guest } from "../../types/guest.js";
import { LONGEST_PASCAL_STRING, writeText } from "../../types/text.js";
import { ModuleField } from "../module-record.js";
import type { SavedSession } from "../stored/saved.js";
import { RESULT_TEXT } from "../variables.js";

/** The caller of a toolkit: a guest program, or TypeScript standing in for a large-model C program. */
export class Program implements Guest {
  readonly dialect: Dialect;
  readonly dataSegment: number;
  readonly codeSegment: number;
  private readonly placedTexts = new Map<string, FarPointer>();

  constructor(
    readonly memory: Memory,
    private readonly saved: SavedSession,
    private readonly allocate: (size: number) => FarPointer,
  ) {
    this.dialect = saved.dialect;
    this.dataSegment = saved.dataSegment;
    this.codeSegment = segmentOf(saved.module);
  }

  placeText(text: string): FarPointer {
    if (this.saved.module === 0) return this.placeLiteral(text);
    const buffer = this.saved.variables.get(RESULT_TEXT) ?? 0;
    if (buffer !== 0) writeText(this, buffer, text, LONGEST_PASCAL_STRING);
    return buffer;
  }

  *call(target: FarPointer, stackWords: readonly number[]): GuestTask<number> {
    const inputs = { ds: this.dataSegment };
    const { ax, dx } = yield* this.dialect.farCode
      ? callFar(target, inputs, stackWords)
      : callNear(target, offsetOf(this.saved.module) + ModuleField.ReturnJump, inputs, stackWords);
    return ((dx << 16) | ax) >>> 0;
  }

  /** A string that TypeScript stores in a guest pointer lives on, as a literal in C does. */
  private placeLiteral(text: string): FarPointer {
    const known = this.placedTexts.get(text);
    if (known !== undefined) return known;
    const pointer = this.allocate(text.length + 1);
    if (pointer === 0) throw new RealmodeError("DOS has no memory left for a string");
    this.memory.writeBytes(linearOf(pointer), encodeCp437(text));
    this.placedTexts.set(text, pointer);
    return pointer;
  }
}
