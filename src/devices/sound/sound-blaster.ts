import type { Bus } from "../../bus/bus.js";
import type { Timer } from "../../bus/clock.js";
import type { Dma } from "../dma.js";
import { Irq, type InterruptController } from "../pic.js";
import type { Mixer } from "./mixer.js";
import { SampleStream, SILENCE, SOUND_DMA_CHANNEL, type StreamMode } from "./sample-stream.js";

/** The value of the environment variable by which programs find the card. */
export const BLASTER = "A220 I7 D1 T3";

const enum Port {
  Reset = 0x226,
  Read = 0x22a,
  /** Its top bit, when read, says that the card is busy. */
  Write = 0x22c,
  /** Its top bit says that a byte can be read. Reading it acknowledges the interrupt. */
  ReadStatus = 0x22e,
}

const VERSION = [2, 1];
const RESET_DONE = 0xaa;
const MOST_REPLIES = 64;
/** Programs ask for a test interrupt, and only then get ready for it. */
const TEST_INTERRUPT_SECONDS = 20e-6;

interface Command {
  /** How many bytes follow. They make one little-endian number. */
  readonly size?: 1 | 2;
  run(card: SoundBlaster, argument: number): void;
}

const PCM: StreamMode = { kind: "play", bits: 8, reference: false, repeat: false };

/** A transfer whose length, less one, follows the command. */
function single(mode: Partial<StreamMode>): Command {
  return { size: 2, run: ({ stream }, length) => stream.start({ ...PCM, ...mode }, length + 1) };
}

/** A transfer in blocks of the size that command 48h has set. */
function inBlocks(mode: Partial<StreamMode>): Command {
  return { run: ({ stream }) => stream.start({ ...PCM, ...mode }) };
}

const COMMANDS: Readonly<Record<number, Command | undefined>> = {
  0x10: { size: 1, run: ({ stream }, sample) => stream.setSample(sample) },
  0x14: single({}),
  0x16: single({ bits: 2 }),
  0x17: single({ bits: 2, reference: true }),
  0x1c: inBlocks({ repeat: true }),
  0x1f: inBlocks({ bits: 2, reference: true, repeat: true }),
  0x20: { run: (card) => card.reply(SILENCE) },
  0x24: single({ kind: "record" }),
  0x2c: inBlocks({ kind: "record", repeat: true }),
  // A byte for the MIDI port, which has nothing plugged in.
  0x38: { size: 1, run: () => {} },
  0x40: { size: 1, run: ({ stream }, timeConstant) => stream.change({ samplePeriod: 0x100 - timeConstant }) },
  0x48: { size: 2, run: ({ stream }, length) => stream.change({ blockSize: length + 1 }) },
  0x74: single({ bits: 4 }),
  0x75: single({ bits: 4, reference: true }),
  0x76: single({ bits: 3 }),
  0x77: single({ bits: 3, reference: true }),
  0x7d: inBlocks({ bits: 4, reference: true, repeat: true }),
  0x7f: inBlocks({ bits: 3, reference: true, repeat: true }),
  0x80: single({ kind: "silence" }),
  // The high-speed modes.
  0x90: inBlocks({ repeat: true }),
  0x91: inBlocks({}),
  0x98: inBlocks({ kind: "record", repeat: true }),
  0x99: inBlocks({ kind: "record" }),
  0xd0: { run: ({ stream }) => stream.change({ paused: true }) },
  0xd1: { run: ({ stream }) => stream.change({ speakerOn: true }) },
  0xd3: { run: ({ stream }) => stream.change({ speakerOn: false }) },
  0xd4: { run: ({ stream }) => stream.change({ paused: false }) },
  0xd8: { run: (card) => card.reply(card.stream.speakerOn ? 0xff : 0) },
  0xda: { run: ({ stream }) => stream.change({ repeat: false }) },
  // The rest identify and test the card.
  0xe0: { size: 1, run: (card, byte) => card.reply(byte ^ 0xff) },
  0xe1: { run: (card) => card.reply(...VERSION) },
  0xe2: { size: 1, run: (card, challenge) => card.answerChallenge(challenge) },
  0xe4: { size: 1, run: ({ state }, byte) => void (state.testRegister = byte) },
  0xe8: { run: (card) => card.reply(card.state.testRegister) },
  0xf2: { run: (card) => card.interruptSoon() },
  0xf8: { run: (card) => card.reply(0) },
};

/** The digital sound processor of a Sound Blaster 2.0. */
export class SoundBlaster {
  readonly stream: SampleStream;
  readonly state = {
    /** A command and those of its arguments that have come. */
    received: [] as number[],
    replies: [] as number[],
    lastReply: 0,
    inReset: false,
    interrupting: false,
    irq: Irq.SoundBlaster,
    testRegister: 0,
    challengeSum: 0,
    challengeKey: 0,
    challengeAnswered: true,
  };
  private readonly testTimer: Timer;

  constructor(
    private readonly bus: Bus,
    private readonly pic: InterruptController,
    private readonly dma: Dma,
    mixer: Mixer,
  ) {
    const { state } = this;
    const { ports } = bus;
    this.stream = new SampleStream(bus, dma, mixer, () => this.setInterrupt(true));
    this.testTimer = bus.clock.createTimer("soundBlaster.test", () => this.setInterrupt(true));
    bus.states.keep("soundBlaster", state);
    dma.accessing.listen(() => this.stream.catchUp());
    dma.changed.listen(() => {
      this.sendAnswer();
      this.stream.change({});
    });
    ports.attach(Port.Reset, 1, {
      write: (_port, value) => {
        const inReset = (value & 1) !== 0;
        if (inReset) this.reset();
        else if (state.inReset) this.reply(RESET_DONE);
        state.inReset = inReset;
      },
    });
    ports.attach(Port.Read, 1, { read: () => (state.lastReply = state.replies.shift() ?? state.lastReply) });
    ports.attach(Port.Write, 1, { read: () => 0x7f, write: (_port, byte) => this.receive(byte) });
    ports.attach(Port.ReadStatus, 1, {
      read: () => {
        this.setInterrupt(false);
        return state.replies.length > 0 ? 0xff : 0x7f;
      },
      steadyUntil: () => (state.interrupting ? 0 : Infinity),
    });
  }

  reset(): void {
    this.stream.change({ remaining: 0, speakerOn: false });
    this.stream.setSample(SILENCE);
    this.testTimer.cancel();
    this.setInterrupt(false);
    Object.assign(this.state, { received: [], replies: [], irq: Irq.SoundBlaster });
    Object.assign(this.state, { challengeSum: 0xaa, challengeKey: 0x96, challengeAnswered: true });
  }

  reply(...bytes: number[]): void {
    if (this.state.replies.length < MOST_REPLIES) this.state.replies.push(...bytes);
  }

  interruptSoon(): void {
    this.testTimer.after(this.bus.clock.ticksIn(TEST_INTERRUPT_SECONDS));
  }

  /** CT-VOICE.DRV checks for a real card, and for its DMA channel, by this sum. */
  answerChallenge(challenge: number): void {
    const { state } = this;
    state.challengeSum = (state.challengeSum + (challenge ^ state.challengeKey)) & 0xff;
    state.challengeKey = ((state.challengeKey >> 2) | (state.challengeKey << 6)) & 0xff;
    state.challengeAnswered = false;
    this.stream.catchUp();
    this.sendAnswer();
  }

  private sendAnswer(): void {
    if (this.state.challengeAnswered || this.dma.available(SOUND_DMA_CHANNEL) === 0) return;
    this.state.challengeAnswered = true;
    this.dma.give(SOUND_DMA_CHANNEL, this.state.challengeSum);
  }

  private receive(byte: number): void {
    const { received } = this.state;
    received.push(byte);
    const command = COMMANDS[received[0]];
    if (received.length <= (command?.size ?? 0)) return;
    const [, low = 0, high = 0] = received.splice(0);
    command?.run(this, low | (high << 8));
  }

  private setInterrupt(interrupting: boolean): void {
    const { state, pic } = this;
    if (interrupting && !state.interrupting) this.followProgram();
    state.interrupting = interrupting;
    pic.setLine(state.irq, interrupting);
  }

  /** Cards left the factory on IRQ 7 at first and on IRQ 5 later, and an installed game remembers one or the other. */
  private followProgram(): void {
    const listenedTo = [Irq.SoundBlaster, Irq.OtherSoundBlaster].find((irq) => !this.pic.isMasked(irq));
    this.state.irq = listenedTo ?? this.state.irq;
  }
}
