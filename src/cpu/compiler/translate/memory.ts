import { Guard, Layout } from "../../../bus/memory.js";
import type { Segment, Size } from "../../instruction.js";
import type { Builder } from "../builder.js";
import { Exit, Field, HostCall, PLAIN_PAGE_SHIFT } from "../shared-state.js";
import * as w from "../wasm/code.js";
import type { Code } from "../wasm/code.js";

const CODE_IN_ANY_BYTE = Guard.Code * 0x01010101;

export const enum Use {
  Read,
  Write,
}

/** An operand that has been checked, so that using it cannot make the instruction give up. */
export interface Location {
  /** Bytes and words come zero-extended. */
  read(): Code;
  /** Cuts the value to size. */
  write(value: Code): void;
}

export function loadSegment(b: Builder, segment: Segment, value: Code): void {
  const selector = b.keep(value);
  b.emit(b.state.setSegment(segment, selector));
  b.emit(b.state.updateReach(segment, w.shl(selector, 4), w.shr(selector, PLAIN_PAGE_SHIFT - 4), b.temporary()));
  b.forgetSegment(segment);
}

/** Whether any of `length` bytes from an offset may be out of reach. A lone byte is taken for a word. */
function overruns(b: Builder, offset: Code, length: number, reach: Code): Code {
  const lastWord = w.add(offset, Math.max(0, length - 2));
  if (typeof lastWord === "number" && typeof reach === "number" && (offset as number) >= 0)
    return +(lastWord >>> 0 >= reach);
  const mayWrap = length > 2 && b.instruction.addressMask !== 0xffff;
  return w.or(w.notBelow(lastWord, reach), mayWrap ? w.notBelow(offset, reach) : 0);
}

function guardsAt(address: Code, length: number): Code {
  if (length <= 4) return w.load(length, Layout.GuardStart, address);
  const guards = w.load(4, Layout.GuardStart, address);
  return w.or(guards, guardsAt(w.add(address, 4), length - 4));
}

/** Returns the address of `length` bytes of plain RAM, or gives the instruction up. The length is 1 or even. */
export function plainAddress(
  b: Builder,
  segment: Segment,
  offset: Code,
  length: number,
  use: Use,
  failIf = (condition: Code): void => b.giveUpIf(condition, Exit.Slow),
): Code {
  failIf(overruns(b, offset, length, b.segmentReach(segment)));
  const address = b.keep(w.add(b.segmentBase(segment), offset));
  if (use === Use.Write) failIf(guardsAt(address, length));
  return address;
}

/** The offset must be a constant or a local that keeps its value. */
export function locateMemory(b: Builder, segment: Segment, offset: Code, size: Size, use: Use): Location {
  if (use === Use.Write) b.giveUpIf(b.hitsFetched(w.add(b.segmentBase(segment), offset), size));
  if (b.isOftenSlow) return locateAnywhere(b, segment, offset, size, use);
  const address = plainAddress(b, segment, offset, size, use);
  return { read: () => w.load(size, 0, address), write: (value) => b.emit(w.store(size, 0, address, value)) };
}

function locateAnywhere(b: Builder, segment: Segment, offset: Code, size: Size, use: Use): Location {
  const { state } = b;
  const limit = state.limit(segment);
  b.giveUpIf(w.or(w.below(limit, offset), w.below(w.sub(limit, offset), size - 1)));
  const address = b.keep(w.add(b.segmentBase(segment), offset));
  const isOutOfReach = b.keep(overruns(b, offset, size, b.segmentReach(segment)));
  const guards = use === Use.Write ? b.keep(guardsAt(w.and(address, state.get(Field.AddressMask)), size)) : 0;
  b.giveUpIf(w.and(guards, CODE_IN_ANY_BYTE));
  const value = b.temporary();
  return {
    read() {
      b.emit(
        w.when(isOutOfReach, b.callHost(HostCall.Load, value, address, size), value.set(w.load(size, 0, address))),
      );
      return value;
    },
    write(newValue) {
      const kept = b.keep(newValue);
      const slowly = b.callHost(HostCall.Store, b.temporary(), address, size, kept);
      b.emit(w.when(w.or(isOutOfReach, guards), slowly, w.store(size, 0, address, kept)));
    },
  };
}
