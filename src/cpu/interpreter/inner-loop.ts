import { SEGMENT_SIZE } from "../../bus/address.js";
import { LAST_PLAIN_READ, type Core } from "../core.js";
import { Flag } from "../cpu.js";
import { Carries, holds } from "../flags.js";
import { LONGEST_INSTRUCTION, Operand, Register, Segment } from "../instruction.js";
import type { Fetcher } from "./fetcher.js";
import { Access, Shortcut } from "./cached-instruction.js";

/** Indexes into `Core.words`. */
const enum Word {
  AX = 2 * Register.AX,
  CX = 2 * Register.CX,
  SP = 2 * Register.SP,
  SI = 2 * Register.SI,
  DI = 2 * Register.DI,
}

/** A JavaScript engine optimises a function twice over if it finds itself stuck in one call of it. */
const MOST_JUMPS = 200;

/** The last IP from which any instruction lies whole within its segment, and within what the A20 gate lets through. */
function lastSimpleIp(cpu: Core): number {
  const base = cpu.bases[Segment.CS];
  return base < 0 ? -1 : Math.min(SEGMENT_SIZE, cpu.memory.addressMask - base) - LONGEST_INSTRUCTION;
}

/**
 * Runs until the slice is spent, or else for `MOST_JUMPS` jumps.
 *
 * A shortcut does the usual case of its instruction. Whenever anything else might happen, such as a fault or a store to
 * a guarded byte, it changes nothing and leaves the instruction to its handler. This is one long function because its
 * speed comes from keeping IP and the tick count in local variables.
 */
export function runInnerLoop(cpu: Core, fetcher: Fetcher): void {
  const { clock, words, bases, view, guardView } = cpu;
  const fetchedBytes = cpu.traits.queueLength && cpu.traits.queueLength + LONGEST_INSTRUCTION;
  let i = fetcher.fetch();
  let ip = cpu.nextIp;
  let remaining = clock.remaining;
  let codeBase = bases[Segment.CS];
  let lastIp = lastSimpleIp(cpu);
  let jumpsLeft = MOST_JUMPS;

  for (;;) {
    const following = (ip + i.length) | 0;
    let nextIp = following;
    let { to, from, shortcut } = i;
    remaining = (remaining - 1) | 0;

    if (i.access !== Access.None) {
      const offset = (words[i.base << 1] + words[i.index << 1] + i.displacement) & 0xffff;
      const address = (bases[i.segment] + offset) | 0;
      if (offset === 0xffff || address >>> 0 > LAST_PLAIN_READ) {
        shortcut = Shortcut.None;
      } else if (i.access === Access.ReadsSource) {
        from = address;
      } else {
        to = address;
        if (i.access === Access.WritesDestination) {
          const isAhead = (address - codeBase - ip) >>> 0 < fetchedBytes;
          if (isAhead || guardView.getUint16(address, true) !== 0) shortcut = Shortcut.None;
        }
      }
    }

    done: {
      if (shortcut >= Shortcut.Add) {
        const isWord = i.size === 2;
        const a = isWord ? view.getUint16(to, true) : view.getUint8(to);
        let b = (isWord ? view.getUint16(from, true) : view.getUint8(from)) | i.immediate;
        const top = isWord ? 15 : 7;
        let result: number;
        /** Bit n is the carry into bit n. */
        let carries = 0;
        switch (shortcut) {
          case Shortcut.Add:
            result = (a + b) | 0;
            carries = a ^ b ^ result;
            break;
          case Shortcut.AddWithCarry:
            result = (a + b + (cpu.carries >>> 31)) | 0;
            carries = a ^ b ^ result;
            break;
          case Shortcut.Subtract:
          case Shortcut.Compare:
            result = (a - b) | 0;
            carries = a ^ b ^ result;
            break;
          case Shortcut.SubtractWithBorrow:
            result = (a - b - (cpu.carries >>> 31)) | 0;
            carries = a ^ b ^ result;
            break;
          case Shortcut.Step:
            result = (a + i.detail) | 0;
            carries = a ^ result;
            // Inverting both top carries restores CF and keeps OF.
            carries ^= (((carries >> (top + 1)) ^ (cpu.carries >>> 31)) & 1) * (3 << top);
            break;
          case Shortcut.And:
          case Shortcut.Test:
            result = a & b;
            break;
          case Shortcut.Or:
            result = a | b;
            break;
          case Shortcut.Xor:
            result = a ^ b;
            break;
          case Shortcut.ShiftLeft:
            b = isWord ? b & 0xff : b;
            if (b === 0 || b > top) shortcut = Shortcut.None;
            result = a << b;
            carries = result & (3 << top);
            break;
          default:
            b = isWord ? b & 0xff : b;
            if (b === 0 || b > top) shortcut = Shortcut.None;
            result = a >> b;
            carries = (((a >> (b - 1)) & 1) * (3 << top)) ^ ((result << 1) & (1 << top));
        }
        if (shortcut !== Shortcut.None) {
          cpu.result = (result << (31 - top)) >> (31 - top);
          cpu.carries = ((carries >> top) << 30) | ((carries & Flag.Auxiliary) << (Carries.AuxiliaryShift - 4));
          if (shortcut === Shortcut.Compare || shortcut === Shortcut.Test) break done;
          if (isWord) view.setUint16(to, result, true);
          else view.setUint8(to, result);
          break done;
        }
      }

      switch (shortcut) {
        case Shortcut.Move8:
          view.setUint8(to, view.getUint8(from) | i.immediate);
          break done;
        case Shortcut.Move16:
          view.setUint16(to, view.getUint16(from, true) | i.immediate, true);
          break done;
        case Shortcut.LoadAddress:
          view.setUint16(to, words[i.base << 1] + words[i.index << 1] + i.displacement, true);
          break done;
        case Shortcut.LoadSegment:
          cpu.setSegment(i.destination - Operand.Segment, view.getUint16(from, true));
          break done;
        case Shortcut.LoadFar:
          if (from - bases[i.segment] > SEGMENT_SIZE - 4) break;
          cpu.setSegment(i.third - Operand.Segment, view.getUint16(from + 2, true));
          view.setUint16(to, view.getUint16(from, true), true);
          break done;
        case Shortcut.Exchange16: {
          const value = view.getUint16(to, true);
          view.setUint16(to, view.getUint16(from, true), true);
          view.setUint16(from, value, true);
          break done;
        }
        case Shortcut.Push:
        case Shortcut.Call: {
          const top = (words[Word.SP] - 2) & 0xffff;
          const address = (bases[Segment.SS] + top) | 0;
          if (top === 0xffff || address >>> 0 > LAST_PLAIN_READ || guardView.getUint16(address, true) !== 0) break;
          view.setUint16(address, shortcut === Shortcut.Call ? nextIp : view.getUint16(to, true) | i.immediate, true);
          words[Word.SP] = top;
          if (shortcut === Shortcut.Call) nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
        }
        case Shortcut.Pop:
        case Shortcut.Return: {
          const top = words[Word.SP];
          const address = (bases[Segment.SS] + top) | 0;
          if (top === 0xffff || address >>> 0 > LAST_PLAIN_READ) break;
          words[Word.SP] = top + 2 + i.immediate;
          if (shortcut === Shortcut.Return) nextIp = view.getUint16(address, true);
          else view.setUint16(to, view.getUint16(address, true), true);
          break done;
        }
        case Shortcut.StoreString: {
          const offset = words[Word.DI];
          const address = (bases[Segment.ES] + offset) | 0;
          if (offset === 0xffff || address >>> 0 > LAST_PLAIN_READ || guardView.getUint16(address, true) !== 0) break;
          if ((address - codeBase - ip) >>> 0 < fetchedBytes) break;
          if (i.size === 2) view.setUint16(address, words[Word.AX], true);
          else view.setUint8(address, words[Word.AX]);
          words[Word.DI] = cpu.controlFlags & Flag.Direction ? offset - i.size : offset + i.size;
          break done;
        }
        case Shortcut.LoadString: {
          const offset = words[Word.SI];
          const address = (bases[i.segment] + offset) | 0;
          if (offset === 0xffff || address >>> 0 > LAST_PLAIN_READ) break;
          if (i.size === 2) words[Word.AX] = view.getUint16(address, true);
          else cpu.bytes[Operand.AL] = view.getUint8(address);
          words[Word.SI] = cpu.controlFlags & Flag.Direction ? offset - i.size : offset + i.size;
          break done;
        }
        case Shortcut.JumpIfEqual:
          if (cpu.result === 0) nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
        case Shortcut.JumpIfNotEqual:
          if (cpu.result !== 0) nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
        case Shortcut.JumpIf:
          if (holds(cpu, i.detail)) nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
        case Shortcut.Jump:
          nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
        case Shortcut.Loop:
          if (words[Word.CX]-- !== 1) nextIp = (nextIp + i.immediate) & 0xffff;
          break done;
      }

      cpu.startIp = ip;
      cpu.nextIp = nextIp;
      clock.remaining = remaining;
      i.execute(cpu, i);
      nextIp = cpu.nextIp;
      remaining = clock.remaining;
      codeBase = bases[Segment.CS];
      lastIp = lastSimpleIp(cpu);
    }

    ip = nextIp;
    if (remaining <= 0) break;
    const address = (codeBase + ip) | 0;
    if (ip === following) {
      i = i.next.address === address && ip <= lastIp ? i.next : (i.next = fetcher.fetchAt(ip));
    } else {
      i = i.target.address === address && ip <= lastIp ? i.target : (i.target = fetcher.fetchAt(ip));
      if (--jumpsLeft === 0) break;
    }
    ip &= 0xffff;
  }

  cpu.nextIp = ip;
  clock.remaining = remaining;
}
