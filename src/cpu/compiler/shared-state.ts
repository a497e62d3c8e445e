import { Layout } from "../../bus/memory.js";
import type { Core } from "../core.js";
import type { Register, Segment } from "../instruction.js";
import { CACHED_END } from "../interpreter/code-cache.js";
import { RegisterLayout, SEGMENT_COUNT } from "../register-file.js";
import { and, below, load, or, select, shl, shr, store, sub, type Code, type Local } from "./wasm/code.js";

export const PLAIN_PAGE_SHIFT = 12;
export const PLAIN_PAGE_COUNT = CACHED_END >> PLAIN_PAGE_SHIFT;

/** Where things lie behind the registers. The addresses are the same in every machine, so that code can be shared. */
export const enum Area {
  Fields = Layout.CpuStart + RegisterLayout.Size,
  /** The baseline's tables. */
  RowModels = Layout.CpuStart + 0x800,
  AddressingModes = RowModels + 0x100,
  HandlerNumbers = Layout.CpuStart + 0x2000,
  /** Each of these has a word for every address at which code can lie. */
  Entries = HandlerNumbers + 0x2_0000,
  Heat = Entries + 0x44_0000,
}

/** What the host and compiled code pass each other, apart from the registers. Indexes of 32-bit words. */
export const enum Field {
  Ip,
  Result,
  Carries,
  ControlFlags,
  /** Ticks left in the slice. */
  Remaining,
  AddressMask,
  /** Bits of `Hazard`. */
  Hazards,
  /** How many more regions may be entered before the host wants a look. */
  Fuel,
  /** The heat at which a block is warm, and that at which one stops the baseline for now. */
  WarmHeat,
  StopHeat,
  /** The last address in the code segment at which the baseline's longest instruction fits. */
  LastStart,
  /** For each segment, the first offset at which a word cannot be read straight from RAM. */
  Reaches,
  /** For each 4 KB, the address at which plain RAM ends; 0 if the page is not plain RAM. One more stays 0. */
  PlainEnds = Reaches + SEGMENT_COUNT,
  Count = PlainEnds + PLAIN_PAGE_COUNT + 1,
}

/** Circumstances in which some instructions are left to the interpreter. */
export const enum Hazard {
  InterruptPending = 1,
  InterruptTableMoved = 2,
  CoprocessorTrapped = 4,
}

/** Why compiled code stopped. CS:IP is the next instruction to run. */
export const enum Exit {
  /** It is not the region's to run. */
  Jump,
  /** The slice may end before the next check. */
  Budget,
  /** It has no translation, or not for this case. */
  Interpret,
  /** Its memory operand is not plain RAM, or its numbers are not ordinary ones. */
  Slow,
  /** The baseline has found it warm, or marked as an entry. */
  Warm,
}

/**
 * The entry table has a word for each address at which code can lie. It holds the low bits of CS, which with the
 * address give all of CS; the slot of a region, never 0; and the number of the entry within that region.
 */
export const enum Entry {
  SlotShift = 10,
  SelectorShift = 20,
  MostPerRegion = 1 << SlotShift,
  SlotCount = 1 << (SelectorShift - SlotShift),
}

export function entryWord(selector: number, slot: number, entry: number): number {
  return (selector << Entry.SelectorShift) | (slot << Entry.SlotShift) | entry;
}

/** The heat table has a word for each address at which code can lie. */
export const enum Heat {
  /** Set once a jump with a computed target has led here. */
  ComputedTarget = 1,
  /** Set once a region has held the instruction, after which its runs go uncounted. */
  WasCompiled = 2,
  Marks = ComputedTarget | WasCompiled,
  RunShift = 2,
  /** Added each time that the baseline starts a block here, or gives the instruction up. */
  Run = 1 << RunShift,
  /** A retired region has an entry here. The baseline stops at once, in case its code is back. */
  Retired = 1 << 29,
  /** A region has an entry here. */
  Entry = 1 << 30,
}

/** Calls from compiled code to the host. */
export const enum HostCall {
  /** (address, size) */
  Load = "load",
  /** (address, size, value) */
  Store = "store",
  /** (port, size) */
  In = "in",
  /** (port, size, value) */
  Out = "out",
  /** (address of an x87 instruction) gives 1 if it faults, and has then done nothing */
  Escape = "escape",
  /** (address, `Transfer`, address of the source or a pattern to fill with) gives how many bytes it did: all or none */
  Transfer = "transfer",
}

/** How a run of bytes for a VGA's planes is described. */
export const enum Transfer {
  SizeMask = 7,
  Fills = 8,
  LengthShift = 4,
}

/** The memory through which the host and compiled code talk: views for the one, and code for the other. */
export class SharedState {
  readonly fields: Int32Array;
  readonly entries: Int32Array;
  readonly heat: Int32Array;

  constructor(private readonly cpu: Core) {
    const { memory } = cpu;
    this.fields = new Int32Array(memory.buffer, Area.Fields, Field.Count);
    this.entries = new Int32Array(memory.buffer, Area.Entries, CACHED_END);
    this.heat = new Int32Array(memory.buffer, Area.Heat, CACHED_END);
  }

  get(field: Field): Code {
    return load(4, this.addressOf(field));
  }

  set(field: Field, value: Code): Code {
    return store(4, this.addressOf(field), 0, value);
  }

  registerAddress(register: Register): number {
    return this.cpu.registersAddress + 4 * register;
  }

  selector(segment: Segment): Code {
    return load(4, this.segmentAddress(RegisterLayout.Selectors, segment));
  }

  base(segment: Segment): Code {
    return this.baseAt(4 * segment);
  }

  reach(segment: Segment): Code {
    return this.reachAt(4 * segment);
  }

  /** These two take four times the number of a segment. */
  baseAt(offset: Code): Code {
    return load(4, this.segmentAddress(RegisterLayout.Bases, 0), offset);
  }

  reachAt(offset: Code): Code {
    return load(4, this.addressOf(Field.Reaches), offset);
  }

  limit(segment: Segment): Code {
    return load(4, this.segmentAddress(RegisterLayout.Limits, segment));
  }

  setSegment(segment: Segment, selector: Code): Code {
    return [
      store(4, this.segmentAddress(RegisterLayout.Selectors, segment), 0, selector),
      store(4, this.segmentAddress(RegisterLayout.Bases, segment), 0, shl(selector, 4)),
    ];
  }

  /** Works out the reach of a segment whose base lies in the given 4 KB page. */
  updateReach(segment: Segment, base: Code, page: Code, end: Local): Code {
    const last = sub(sub(end, base), 1);
    const limit = this.limit(segment);
    return [
      end.set(load(4, this.addressOf(Field.PlainEnds), shl(page, 2))),
      this.set(Field.Reaches + segment, select(end, select(below(last, limit), last, limit), 0)),
    ];
  }

  heatAt(address: Code): Code {
    return load(4, Area.Heat, shl(address, 2));
  }

  setHeat(address: Code, heat: Code): Code {
    return store(4, Area.Heat, shl(address, 2), heat);
  }

  /** The word of the entry table for a linear address. */
  entryAt(address: Code, mayWrap: boolean): Code {
    return load(4, Area.Entries, shl(mayWrap ? and(address, this.get(Field.AddressMask)) : address, 2));
  }

  /** The number of the entry, if the word belongs to this slot and CS; otherwise one that no region has. */
  entryNumber(word: Code, selector: Code, slot: Code): Code {
    return sub(word, or(shl(selector, Entry.SelectorShift), shl(slot, Entry.SlotShift)));
  }

  slotOf(word: Code): Code {
    return and(shr(word, Entry.SlotShift), Entry.SlotCount - 1);
  }

  private addressOf(field: Field): number {
    return Area.Fields + 4 * field;
  }

  private segmentAddress(table: RegisterLayout, segment: Segment): number {
    return this.cpu.registersAddress + table + 4 * segment;
  }
}
