import { RealmodeError } from "../../base/errors.js";
import type { Pc } from "../../pc/pc.js";
import { Attachments, type Attachment } from "./attachments.js";
import { BorrowedCpu } from "./borrowed-cpu.js";
import type { Gate } from "./gate.js";
import { GuestCalls } from "./guest-calls.js";
import type { SavedHostCalls, SavedSession } from "./saved.js";
import type { Layer } from "./session.js";
import type { Waker } from "./waker.js";

/** The working part of the layer, which is loaded when a machine first needs it. */
export class Runtime implements Layer {
  readonly pc: Pc;
  readonly saved: SavedHostCalls;
  readonly waker: Waker;
  readonly attachments: Attachments;
  readonly guestCalls: GuestCalls;
  readonly borrowedCpu: BorrowedCpu;

  constructor(private readonly gate: Gate) {
    this.pc = gate.pc;
    this.saved = gate.saved;
    this.waker = gate.waker;
    this.attachments = new Attachments(this);
    this.guestCalls = new GuestCalls(gate.pc.board, this.attachments, gate.library, gate.waker);
    this.borrowedCpu = new BorrowedCpu(gate.pc);
  }

  rearm(): void {
    const soonest = Math.min(...this.saved.sessions.flatMap(({ alarms }) => [...alarms.values()]));
    if (soonest === Infinity) this.gate.alarm.cancel();
    else this.gate.alarm.at(soonest);
  }

  sibling({ program }: SavedSession, toolkit: string): unknown {
    return this.attachments.find((other) => other.toolkit === toolkit && other.program === program)?.context;
  }

  scriptAttachment(toolkit: string): Attachment | undefined {
    return this.attachments.find((saved) => saved.module === 0 && saved.toolkit === toolkit);
  }

  /** Gives restored sessions their toolkits and contexts back. */
  async revive(): Promise<void> {
    const { library } = this.gate;
    for (const saved of this.saved.sessions) {
      await library.load(saved.toolkit);
      const toolkit = library.get(saved.toolkit);
      if (!toolkit) throw new RealmodeError(`the saved machine uses the toolkit ${saved.toolkit}, which was not given`);
      this.attachments.revive(toolkit, saved);
    }
  }
}

export function startRuntime(gate: Gate): Runtime {
  return new Runtime(gate);
}
