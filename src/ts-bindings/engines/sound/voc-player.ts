// Plays a VOC file in guest memory through the Sound Blaster, by DMA and its interrupt, as CT-VOICE.DRV does.
import * as shape from "../../../base/stored/shape.js";
import { SEGMENT_SIZE } from "../../../bus/address.js";
import type { Devices } from "../../host/session/devices.js";
import { ENDLESS, nextVocBlock, openVoc, timeConstantOf, VocCodec } from "../../../formats/sounds/voc.js";
import type { VocBlock } from "../../../formats/sounds/voc.js";
import { fileInMemory, guestFileShape, unlessDamaged, type GuestFile } from "./guest-file.js";

const USUAL_BASE = 0x220;
const RESET_DONE = 0xaa;
const SILENCE = 0x80;
/** A loop with no sound in it must end. */
const MOST_SOUNDLESS_BLOCKS = 256;

/** From the card's base address. */
const enum Port {
  Reset = 0x6,
  Read = 0xa,
  Write = 0xc,
  Acknowledge = 0xe,
}

const enum Command {
  SetSample = 0x10,
  SetRate = 0x40,
  Silence = 0x80,
  Pause = 0xd0,
  SpeakerOn = 0xd1,
  SpeakerOff = 0xd3,
  Resume = 0xd4,
}

/** By codec. The next higher command takes ADPCM's first sample from the data. */
const PLAY_COMMANDS = [0x14, 0x74, 0x76, 0x16];

/** The ports and values for channel 1. */
const enum Dma {
  Address = 0x02,
  Count = 0x03,
  Mask = 0x0a,
  Mode = 0x0b,
  ClearFlipFlop = 0x0c,
  Page = 0x83,
  Unmasked = 0x01,
  Masked = 0x05,
  SingleFromMemory = 0x49,
}

const cursorShape = shape.record({
  position: shape.count,
  format: shape.nullable(shape.record({ rate: shape.number(0), codec: shape.word, channels: shape.word })),
});

const playingShape = shape.record({
  file: guestFileShape,
  cursor: cursorShape,
  loop: shape.nullable(shape.record({ cursor: cursorShape, times: shape.integer() })),
  /** What is left of the current block. */
  address: shape.count,
  length: shape.count,
  codec: shape.integer(0, PLAY_COMMANDS.length - 1),
});
type Playing = shape.Stored<typeof playingShape>;

/** What a `VocPlayer` remembers between calls. */
export const voiceStateShape = shape.record({
  base: shape.signedWord,
  ready: shape.boolean,
  playing: shape.nullable(playingShape),
});
export type VoiceState = shape.Stored<typeof voiceStateShape>;

/** The state of a player that has not yet found its card. */
export function voiceState(): VoiceState {
  return { base: USUAL_BASE, ready: false, playing: null };
}

/** Plays VOC files on the Sound Blaster. The caller serves the card's interrupt by calling `goOn`. */
export class VocPlayer {
  constructor(
    private readonly devices: Pick<Devices, "memory" | "ports">,
    private readonly state: VoiceState,
  ) {}

  /** Tells whether a card answers. */
  reset(): boolean {
    const { ports } = this.devices;
    // Nothing is written where no card is, since that might be another device.
    if (this.state.base !== USUAL_BASE) return false;
    this.state.playing = null;
    for (const level of [1, 0]) ports.write8(this.state.base + Port.Reset, level);
    return ports.read8(this.state.base + Port.Read) === RESET_DONE;
  }

  setSpeaker(on: boolean): void {
    this.send(on ? Command.SpeakerOn : Command.SpeakerOff);
  }

  setPaused(paused: boolean): void {
    if (this.state.playing) this.send(paused ? Command.Pause : Command.Resume);
  }

  /** Throws `FormatError` if it is not a VOC file. */
  play(file: GuestFile): void {
    const cursor = openVoc(fileInMemory(this.devices.memory, file));
    this.state.playing = { file, cursor, loop: null, address: 0, length: 0, codec: VocCodec.Unsigned8 };
    this.goOn();
  }

  stop(): void {
    if (!this.state.playing) return;
    this.state.playing = null;
    this.send(Command.Pause, Command.SetSample, SILENCE);
    this.devices.ports.write8(Dma.Mask, Dma.Masked);
    this.devices.ports.read8(this.state.base + Port.Acknowledge);
  }

  /** Starts the next transfer: at first, and then at each of the card's interrupts. */
  goOn(): void {
    const { playing, base } = this.state;
    this.devices.ports.read8(base + Port.Acknowledge);
    if (!playing) return;
    if (playing.length > 0) return this.transfer(playing, false);
    const file = fileInMemory(this.devices.memory, playing.file);
    for (let count = 0; count < MOST_SOUNDLESS_BLOCKS; count++) {
      const block = unlessDamaged(() => nextVocBlock(file, playing.cursor));
      if (!block) break;
      if (this.begin(playing, block)) return;
    }
    this.stop();
  }

  /** Tells whether the block takes time. */
  private begin(playing: Playing, block: VocBlock): boolean {
    if (block.kind === "repeat") {
      playing.loop = { cursor: { ...playing.cursor }, times: block.times };
    } else if (block.kind === "endRepeat") {
      const { loop } = playing;
      if (loop && (loop.times === ENDLESS || loop.times-- > 0)) playing.cursor = { ...loop.cursor };
    } else if (block.kind === "silence") {
      this.send(
        Command.SetRate,
        timeConstantOf(block.rate),
        Command.Silence,
        block.length - 1,
        (block.length - 1) >> 8,
      );
      return true;
    } else if (block.samples.length > 0 && block.codec !== VocCodec.Signed16) {
      const { samples, codec } = block;
      const address = samples.byteOffset - this.devices.memory.ram.byteOffset;
      this.send(Command.SetRate, timeConstantOf(block.rate * block.channels));
      this.transfer(Object.assign(playing, { address, length: samples.length, codec }), !block.continues);
      return true;
    }
    return false;
  }

  /** DMA cannot cross from one 64 KB page to the next. */
  private transfer(playing: Playing, isFirst: boolean): void {
    const { ports } = this.devices;
    const { address, codec } = playing;
    const last = Math.min(playing.length, SEGMENT_SIZE - (address % SEGMENT_SIZE)) - 1;
    ports.write8(Dma.Mask, Dma.Masked);
    ports.write8(Dma.Mode, Dma.SingleFromMemory);
    ports.write8(Dma.ClearFlipFlop, 0);
    for (const shift of [0, 8]) ports.write8(Dma.Address, (address >> shift) & 0xff);
    for (const shift of [0, 8]) ports.write8(Dma.Count, (last >> shift) & 0xff);
    ports.write8(Dma.Page, address >> 16);
    ports.write8(Dma.Mask, Dma.Unmasked);
    this.send(PLAY_COMMANDS[codec] + Number(isFirst && codec !== VocCodec.Unsigned8), last, last >> 8);
    playing.address += last + 1;
    playing.length -= last + 1;
  }

  private send(...bytes: number[]): void {
    const { ready, base } = this.state;
    if (ready) for (const byte of bytes) this.devices.ports.write8(base + Port.Write, byte & 0xff);
  }
}
