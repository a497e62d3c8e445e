import { clamp } from "../../base/numbers.js";
import { InputQueue } from "../../scripting/input-queue.js";
import type { InputEvent } from "../../pc/io/input.js";
import { strokeOfCharacter } from "../../scripting/key-script.js";
import { Pacer } from "../../pc/pacer.js";
import type { Pc } from "../../pc/pc.js";
import { haltDetector } from "../../scripting/waits.js";
import { SAMPLE_RATE, type PersonInput, type Post } from "../protocol.js";
import { KeyTranslator } from "./key-translator.js";

const LEAD_MS = 1;
/** A guest can program any refresh rate. */
const SHORTEST_FRAME_SECONDS = 0.004;
const LONGEST_FRAME_SECONDS = 0.025;
/** A tap on a touchpad takes no time, and a program that samples the buttons would miss it. */
const SHORTEST_CLICK_SECONDS = 0.06;
const ANIMATED = { animate: true };

/** Puts a person at a machine: runs it frame by frame in real time, sends out picture and sound, and takes input. */
export class FrontEnd {
  /** Whether the DOS prompt opens when nothing else runs. */
  opensPrompt = false;

  private readonly pacer: Pacer;
  private readonly keys = new KeyTranslator();
  private readonly waiting: InputEvent[] = [];
  private readonly pasted: InputQueue;
  private clickEnd = 0;
  private frameEnded = false;
  private shownRevision = NaN;
  private programRunning: boolean;

  constructor(
    private readonly pc: Pc,
    private readonly post: Post,
    private readonly onFrame: () => void,
  ) {
    this.pacer = new Pacer(pc.board.clock, LEAD_MS);
    this.pasted = new InputQueue(pc);
    this.programRunning = pc.commands.busy;
    pc.chipset.keyboard.hostRepeats = true;
    pc.runner.throttles.add(this.betweenSteps);
    pc.chipset.mixer.listen(SAMPLE_RATE, (samples) => {
      if (samples.some((sample) => sample !== 0)) post({ type: "sound", samples });
    });
  }

  /** Ends only by failing, as when the machine is closed. */
  async run(): Promise<never> {
    const { board, runner, video } = this.pc;
    const isDead = haltDetector(this.pc);
    for (let wasDead = false; ;) {
      // At the start of retrace a program that avoids flicker has its picture whole.
      const untilRetrace = video.ticksUntilRetrace() / board.clock.ticksPerSecond;
      await runner.runFor(clamp(untilRetrace, SHORTEST_FRAME_SECONDS, LONGEST_FRAME_SECONDS));
      this.frameEnded = true;
      if (wasDead || !isDead()) continue;
      wasDead = true;
      this.post({ type: "problem", message: "the program has halted the CPU for good; restart it, or open another" });
    }
  }

  receive(input: PersonInput): void {
    if (input.type === "text") return this.paste(input.text);
    if (input.type !== "keyboard" && input.type !== "release-keys") return void this.waiting.push(input);
    if (input.type === "keyboard" && input.key === "Escape" && input.down) this.pasted.clear();
    const changes = input.type === "keyboard" ? this.keys.translate(input) : this.keys.releaseAll();
    for (const change of changes) this.waiting.push({ type: "key", ...change });
  }

  private paste(text: string): void {
    for (const character of text.normalize().replace(/\r\n?/g, "\n")) {
      const stroke = strokeOfCharacter(character) ?? strokeOfCharacter("?");
      if (stroke) this.pasted.add({ stroke });
    }
  }

  private readonly betweenSteps = (): Promise<void> | undefined => {
    this.feed();
    if (!this.frameEnded) return undefined;
    this.frameEnded = false;
    this.show();
    this.followJobs();
    this.onFrame();
    return this.pacer.throttle();
  };

  private feed(): void {
    const { board, input, runner } = this.pc;
    this.pasted.feed();
    for (let event = this.waiting.at(0); event; event = this.waiting.at(0)) {
      if (event.type === "mouse-button") {
        if (event.down) this.clickEnd = runner.deadlineIn(SHORTEST_CLICK_SECONDS);
        else if (board.clock.now < this.clickEnd) return;
      }
      input.send(event);
      this.waiting.shift();
    }
  }

  private show(): void {
    const { mouse, video } = this.pc;
    const revision = video.revision(ANIMATED);
    if (revision === this.shownRevision) return;
    this.shownRevision = revision;
    const { width, height, data } = video.renderRgba(ANIMATED);
    if (data.length === 0) return;
    const frame = { width, height, data: data.slice() };
    const drawsPointer = mouse.inUse && video.describe().kind === "graphics";
    this.post({ type: "frame", frame, drawsPointer }, [frame.data.buffer]);
  }

  private followJobs(): void {
    const { commands, input } = this.pc;
    if (commands.busy) return;
    if (commands.failure && (this.programRunning || this.opensPrompt)) {
      this.post({ type: "problem", message: commands.failure });
    } else if (this.programRunning) {
      this.post({ type: "exit", exitCode: commands.exitCode });
    }
    this.programRunning = false;
    if (this.opensPrompt) input.send({ type: "prompt" });
  }
}
