import { image } from "../../../firmware/gate/image.js";
import { RealmodeError } from "../../base/errors.js";
import type { Timer } from "../../bus/clock.js";
import type { Pc } from "../../pc/pc.js";
import { loadFirmware } from "../../services/firmware.js";
import { Library, type Catalogue } from "./library.js";
import type { Runtime } from "./runtime.js";
import { emptyHostCalls, type SavedHostCalls } from "./stored/saved.js";
import { Waker } from "./calls/waker.js";

declare module "../../pc/pc.js" {
  interface Pc {
    hostCalls?: Gate;
  }
}

const PART = "host calls";

/** What every machine has of the host-call layer: its ROM, its traps and its state. The rest loads on first use. */
export class Gate {
  readonly library: Library;
  readonly saved: SavedHostCalls = emptyHostCalls();
  readonly waker: Waker;
  readonly alarm: Timer;
  runtime: Runtime | undefined;
  /** Settles when the sessions of a restored machine work again. */
  restored: Promise<void> | undefined;

  constructor(
    readonly pc: Pc,
    catalogue: Catalogue,
  ) {
    const { board, bios } = pc;
    pc.hostCalls = this;
    this.library = new Library(catalogue);
    this.waker = new Waker(board);
    this.alarm = board.clock.createTimer("host calls: alarm", () => this.runtime?.attachments.ringAlarms());
    board.states.add(PART, { save: () => this.save(), restore: (saved) => this.restore(saved) });
    board.states.declare(PART, async () => (await import("./stored/format.js")).format);
    loadFirmware(board.memory, image);
    this.trap("host.call", ({ guestCalls }) => guestCalls.call(false));
    this.trap("host.step", ({ guestCalls }) => guestCalls.call(true));
    this.trap("host.end", ({ attachments }) => board.tasks.start(attachments.endProgram()));
    this.trap("host.entry", ({ attachments }) => board.tasks.start(attachments.enter()));
    this.trap("host.borrow", ({ borrowedCpu }) => borrowedCpu.arrive());
    // A request for a key has traps of its own, since it may have to be repeated once standard input has been read.
    board.traps.on("host.keypoll", () => board.keyWanted.emit(false));
    board.traps.on("host.keywait", () => {
      board.keyWanted.emit(!this.waker.armed);
      if (!bios.keyBuffer.empty) this.waker.wakeBy(board.clock.now);
    });
    bios.onPost(() => {
      this.runtime?.attachments.forgetAll();
      Object.assign(this.saved, emptyHostCalls());
    });
  }

  private trap(name: string, handler: (runtime: Runtime) => void): void {
    const { board } = this.pc;
    board.traps.on(name, () => (this.runtime ? handler(this.runtime) : board.awaitHost(this.loadRuntime())));
  }

  private async loadRuntime(): Promise<Runtime> {
    const { Runtime } = await import("./runtime.js");
    return (this.runtime ??= new Runtime(this));
  }

  private save(): SavedHostCalls {
    this.runtime?.attachments.checkStoredData();
    return this.saved;
  }

  private restore(saved: SavedHostCalls): void {
    Object.assign(this.saved, saved);
    this.runtime?.attachments.forgetAll();
    if (this.saved.sessions.length === 0) return;
    this.restored = this.loadRuntime().then((runtime) => runtime.revive());
    // Whoever runs the machine next is told of a failure.
    this.restored.catch(() => undefined);
    this.pc.board.standStillFor(this.restored);
  }
}

export function gateOf({ hostCalls: gate }: Pc): Gate {
  if (!gate) throw new RealmodeError("this machine was built without host calls");
  return gate;
}
