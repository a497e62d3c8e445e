import type { Core } from "../core.js";
import type { Register, Size } from "../instruction.js";
import type { Block } from "./planning/blocks.js";
import type { Step } from "./planning/step.js";
import { BUDGET, DEPARTURE } from "./locals.js";
import type { FlagStates, PendingFlags } from "./pending-flags.js";
import { Exit, Field, type HostCall, type SharedState } from "./shared-state.js";
import * as w from "./wasm/code.js";
import type { Code } from "./wasm/code.js";

/** `DEPARTURE` holds IP in its low word, then the ticks that the block has used, then the reason. */
const enum Departure {
  TicksShift = 16,
  TicksMask = 0xfff,
  ExitShift = 28,
}

export const MOST_STEPS = Departure.TicksMask;

/** What the blocks of one region have in common, and the ways out of it. */
export class RegionExits {
  /** A branch here goes to the entry whose number is in `ENTRY`. */
  readonly dispatcher = new w.Label();
  /** Where the dispatcher goes if the region has no such entry. IP and the flags are already stored. */
  readonly elsewhere = new w.Label();
  /** What the region imports, in order. */
  readonly hostCalls: HostCall[] = [];
  private readonly departure = new w.Label();
  private readonly flagStores = new Map<PendingFlags, w.Label>();

  constructor(
    readonly cpu: Core,
    readonly state: SharedState,
    readonly flagStates: FlagStates,
    readonly slot: number,
    readonly entries: readonly Step[],
    readonly blockAt: readonly Block[],
    private readonly wideRegisters: number,
  ) {
    this.flagStores.set(flagStates.stored, this.departure);
  }

  /** How much of a register its local holds. */
  sizeOf(register: Register): Size {
    return this.wideRegisters & (1 << register) ? 4 : 2;
  }

  call(hostCall: HostCall, ...values: Code[]): Code {
    if (!this.hostCalls.includes(hostCall)) this.hostCalls.push(hostCall);
    return w.call(this.hostCalls.indexOf(hostCall), ...values);
  }

  /** Leaves the region. Registers are stored as they change, so only the flags remain, and exits share that code. */
  depart(flags: PendingFlags, exit: Exit, ip: number, ticks: number): Code {
    const label = this.flagStores.get(flags) ?? new w.Label();
    this.flagStores.set(flags, label);
    return [DEPARTURE.set(ip | (ticks << Departure.TicksShift) | (exit << Departure.ExitShift)), w.branch(label)];
  }

  /** Puts the dispatch loop and the exits around the rest of the code. */
  surround(code: Code): Code {
    const { state, departure } = this;
    const flagStores = [...this.flagStores]
      .filter(([, label]) => label !== departure)
      .map(([flags, label]) => ({ label, code: [this.flagStates.store(flags), w.branch(departure)] }));
    const ticks = w.and(w.shr(DEPARTURE, Departure.TicksShift), Departure.TicksMask);
    return w.withForwardLabels(
      [w.open(w.Op.Loop, this.dispatcher), code, w.END],
      [
        { label: this.elsewhere, code: [state.set(Field.Remaining, BUDGET), w.returns(Exit.Jump)] },
        ...flagStores,
        {
          label: departure,
          code: [
            state.set(Field.Ip, w.cut(DEPARTURE, 2)),
            state.set(Field.Remaining, w.sub(BUDGET, ticks)),
            w.returns(w.shr(DEPARTURE, Departure.ExitShift)),
          ],
        },
      ],
    );
  }
}
