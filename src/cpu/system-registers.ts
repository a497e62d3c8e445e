import type { Memory } from "../bus/memory.js";
import { Fault, protectedModeError, Vector } from "./faults.js";
import { Segment } from "./instruction.js";
import { Generation, type ModelTraits } from "./models.js";

/** The bits of CR0, whose low word is the 286's machine status word. */
export const enum Status {
  ProtectedMode = 1,
  MonitorCoprocessor = 2,
  EmulateCoprocessor = 4,
  TaskSwitched = 8,
  Has387 = 0x10,
  Paging = 1 << 31,
}

export interface SystemRegisters {
  status: number;
  descriptorTableBase: number;
  descriptorTableLimit: number;
  interruptTableBase: number;
  interruptTableLimit: number;
  /** The control, debug and test registers, eight of each. Apart from CR0, they only hold what is put in them. */
  others: number[];
  /** The tick at which protected mode was last entered. */
  protectedSince: number;
}

export function initialSystemRegisters({ generation }: ModelTraits, hasFpu: boolean): SystemRegisters {
  return {
    status: generation === Generation.I286 ? 0xfff0 : hasFpu ? Status.Has387 : 0,
    descriptorTableBase: 0,
    descriptorTableLimit: 0xffff,
    interruptTableBase: 0,
    interruptTableLimit: 0x3ff,
    others: new Array<number>(24).fill(0),
    protectedSince: 0,
  };
}

/** In the upper half of a descriptor. */
const enum Descriptor {
  CodeOrData = 1 << 12,
  Present = 1 << 15,
  Wide = 1 << 22,
  LimitInPages = 1 << 23,
}

const LOCAL_TABLE_BIT = 4;

/** Looks a selector up in the global descriptor table, as far as a brief stay in protected mode needs. */
export function readDescriptor(
  memory: Memory,
  system: SystemRegisters,
  segment: Segment,
  selector: number,
): { base: number; limit: number } {
  if (selector & LOCAL_TABLE_BIT) throw protectedModeError("uses a local descriptor table");
  const offset = selector & ~7;
  if (offset === 0 && segment !== Segment.CS && segment !== Segment.SS) return { base: 0, limit: 0 };
  const low = memory.read32(system.descriptorTableBase + offset);
  const high = memory.read32(system.descriptorTableBase + offset + 4);
  if (offset === 0 || offset + 7 > system.descriptorTableLimit || !(high & Descriptor.Present)) {
    throw new Fault(Vector.GeneralProtection);
  }
  if (!(high & Descriptor.CodeOrData)) throw protectedModeError("uses gates or tasks");
  if (segment === Segment.CS && high & Descriptor.Wide) throw protectedModeError("runs 32-bit code");
  const limit = (low & 0xffff) | (high & 0xf_0000);
  return {
    base: (low >>> 16) | ((high & 0xff) << 16) | (high & 0xff00_0000),
    limit: high & Descriptor.LimitInPages ? limit * 0x1000 + 0xfff : limit,
  };
}
