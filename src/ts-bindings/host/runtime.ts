import { RealmodeError } from "../../base/errors.js";
import type { Timer } from "../../bus/clock.js";
import type { Pc } from "../../pc/pc.js";
import { Attachments, type Attachment } from "./attachments.js";
import { BorrowedCpu } from "./calls/borrowed-cpu.js";
import type { Library } from "./library.js";
import { GuestCalls } from "./calls/guest-calls.js";
import type { SavedHostCalls, SavedSession } from "./stored/saved.js";
import { openToolkitData } from "./stored/toolkit-data.js";
import { placeVariables } from "./session/placement.js";
import type { Layer } from "./session/session.js";
import type { Waker } from "./calls/waker.js";

/** What a machine has of the layer before the rest is loaded. */
interface Resident extends Pick<Layer, "pc" | "saved" | "waker"> {
  readonly library: Library;
  readonly alarm: Timer;
}

/** The working part of the layer, which is loaded when a machine first needs it. */
export class Runtime implements Layer {
  readonly pc: Pc;
  readonly saved: SavedHostCalls;
  readonly waker: Waker;
  readonly attachments: Attachments;
  readonly guestCalls: GuestCalls;
  readonly borrowedCpu: BorrowedCpu;

  constructor(private readonly gate: Resident) {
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
      openToolkitData(toolkit, saved, this.saved, this.pc.board.memory);
      if (!placeVariables(this, toolkit, saved, false)) {
        throw new RealmodeError(`the saved machine has no memory left for the new variables of ${toolkit.name}`);
      }
      this.attachments.revive(toolkit, saved);
    }
  }
}
