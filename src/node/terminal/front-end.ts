import type { ReadStream, WriteStream } from "node:tty";
import { InputQueue } from "../../scripting/input-queue.js";
import { Pacer } from "../../pc/pacer.js";
import type { Pc } from "../../pc/pc.js";
import type { TerminalEvent } from "./decode-input.js";
import { FullScreen } from "./full-screen.js";
import { TerminalReader } from "./terminal-input.js";

export interface FrontEndOptions {
  /** Each is given only if it is a terminal. */
  readonly input?: ReadStream;
  readonly output?: WriteStream;
  /** Whether to keep to real time while the guest is busy. Waiting for a key is paced in any case. */
  readonly paced: boolean;
  /** Told of the quit key, and of Ctrl+C while a console program is not reading keys. */
  onQuit(): void;
}

/** Ctrl+] */
const QUIT_KEY = "\x1d";
const CONTROL_C = "\x03";

/** Puts a person at a machine. The terminal is left alone until the guest asks for a key or takes over the screen. */
export class FrontEnd {
  private readonly pacer: Pacer;
  private readonly queue: InputQueue;
  private readonly stopWatchingScreen: (() => void) | undefined;
  private reader: TerminalReader | undefined;
  private view: FullScreen | undefined;
  private closed = false;

  constructor(
    private readonly pc: Pc,
    private readonly options: FrontEndOptions,
  ) {
    this.pacer = new Pacer(pc.board.clock);
    this.queue = new InputQueue(pc);
    pc.runner.throttles.add(this.betweenSteps);
    if (options.output) this.stopWatchingScreen = pc.videoBios.watchForTakeover(() => this.enterFullScreen());
    process.on("exit", this.restore);
  }

  /** While it is, console output must not be written to the terminal. */
  get fullScreen(): boolean {
    return this.view !== undefined;
  }

  enterFullScreen(): void {
    const { output } = this.options;
    if (output) this.view ??= new FullScreen(this.pc.video, output);
  }

  /** With `keepText`, what a full-screen program left on a text screen is printed. */
  close(keepText: boolean): void {
    if (this.closed) return;
    this.restore();
    if (keepText) this.view?.printText();
  }

  private readonly restore = (): void => {
    this.closed = true;
    process.off("exit", this.restore);
    this.pc.runner.throttles.delete(this.betweenSteps);
    this.stopWatchingScreen?.();
    this.pacer.wake();
    this.view?.leave();
    this.reader?.close();
  };

  private readonly betweenSteps = (): Promise<void> | undefined => {
    const { inputDemand, mouse } = this.pc;
    const { input, paced } = this.options;
    const listens = this.fullScreen || inputDemand.wantsKey || inputDemand.keyboardHooked;
    if (input && listens) this.reader ??= new TerminalReader(input, (event) => this.receive(event));
    if (this.reader && mouse.inUse) this.view?.reportMouse();
    this.queue.feed();
    const pause =
      paced || (input && inputDemand.resting) ? this.pacer.throttle(inputDemand.blocked) : this.pacer.release();
    this.view?.refresh(pause !== undefined);
    return pause;
  };

  private receive(event: TerminalEvent): void {
    if (event.kind === "key") {
      const interrupts = event.text === CONTROL_C && !this.fullScreen && !this.pc.inputDemand.blocked;
      if (event.text === QUIT_KEY || interrupts) return this.options.onQuit();
      this.queue.add({ stroke: event.stroke });
    } else if (this.view?.picture) {
      const { column, row, button, down } = event;
      this.queue.add(this.view.picture.pointAt(column, row));
      if (button !== undefined) this.queue.add({ type: "mouse-button", button, down });
    }
    this.queue.feed();
    this.pacer.wake();
  }
}
