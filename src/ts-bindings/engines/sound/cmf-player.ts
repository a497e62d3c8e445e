// Plays a CMF file in guest memory on the OPL2, as SBFMDRV does. Its caller keeps the time.
import * as shape from "../../../base/stored/shape.js";
import type { Devices } from "../../host/session/devices.js";
import { INSTRUMENT_SIZE, MidiCommand, nextDelay, nextEvent, readCmfHeader } from "../../../formats/sounds/cmf.js";
import type { MidiEvent } from "../../../formats/sounds/cmf.js";
import { FM_VOICES, FmChip, Operator } from "./fm-chip.js";
import { fileInMemory, guestFileShape, unlessDamaged, type GuestFile } from "./guest-file.js";

const MIDI_CHANNELS = 16;
const VOICES_BESIDE_DRUMS = 6;
const FIRST_DRUM_CHANNEL = 11;
/** Bass drum, snare, tom-tom, cymbal and hi-hat. The first has both operators of its voice. */
const DRUMS = [
  { voice: 6, operator: undefined, bit: 0x10 },
  { voice: 7, operator: Operator.Carrier, bit: 0x08 },
  { voice: 8, operator: Operator.Modulator, bit: 0x04 },
  { voice: 8, operator: Operator.Carrier, bit: 0x02 },
  { voice: 7, operator: Operator.Modulator, bit: 0x01 },
];
const RHYTHM_MODE = 0x20;
const DEPTH_SHIFT = 6;
const DEPTH_BITS = 0xc0;
const NO_BEND = 0x2000;
const STEPS_PER_SEMITONE = 128;
/** For a song that brings none: a plain tone that lasts while its key is down. */
const PLAIN_INSTRUMENT = [0x21, 0x21, 0x28, 0x00, 0xf2, 0xf2, 0x27, 0x27, 0, 0, 0];
const MOST_EVENTS_AT_ONCE = 1024;

const enum Controller {
  Depth = 0x63,
  Marker = 0x66,
  Rhythm = 0x67,
  PitchUp = 0x68,
  PitchDown = 0x69,
  AllNotesOff = 0x7b,
}

const voiceShape = shape.record({
  /** -1 until it is first used. */
  channel: shape.integer(-1, MIDI_CHANNELS - 1),
  note: shape.byte,
  on: shape.boolean,
  /** The count of events at its last change. */
  since: shape.count,
});
type Voice = shape.Stored<typeof voiceShape>;

/** A song that is being played. */
export const songShape = shape.record({
  file: guestFileShape,
  header: shape.record({
    instrumentsAt: shape.count,
    instrumentCount: shape.word,
    musicAt: shape.count,
    ticksPerSecond: shape.integer(1, 0xffff),
  }),
  cursor: shape.record({ position: shape.count, runningStatus: shape.byte }),
  /** `bend` and `shift` are in semitones. */
  channels: shape.fixedList(
    shape.record({ program: shape.byte, bend: shape.number(-4, 4), shift: shape.number(-4, 4) }),
    MIDI_CHANNELS,
  ),
  voices: shape.fixedList(voiceShape, FM_VOICES),
  ticksPerSecond: shape.number(1, 0xffff),
  /** Register BDh. */
  rhythm: shape.byte,
  events: shape.count,
  /** Whether the delay before the next event has been read. */
  due: shape.boolean,
});
export type Song = shape.Stored<typeof songShape>;

/** Resets the chip for a song. Unless it is given a header, it throws `FormatError` for what is not a CMF file. */
export function beginSong(
  { memory, ports }: Pick<Devices, "memory" | "ports">,
  file: GuestFile,
  header: Song["header"] = readCmfHeader(fileInMemory(memory, file)),
): Song {
  const chip = new FmChip(ports);
  chip.reset();
  chip.setRhythm(DEPTH_BITS);
  return {
    file,
    header,
    cursor: { position: header.musicAt, runningStatus: 0 },
    channels: Array.from({ length: MIDI_CHANNELS }, () => ({ program: 0, bend: 0, shift: 0 })),
    voices: Array.from({ length: FM_VOICES }, () => ({ channel: -1, note: 0, on: false, since: 0 })),
    ticksPerSecond: header.ticksPerSecond,
    rhythm: DEPTH_BITS,
    events: 0,
    due: false,
  };
}

/** Plays the song that `beginSong` gave. It keeps no state of its own, so one can be made for each step. */
export class CmfPlayer {
  private readonly chip: FmChip;
  private readonly file: Uint8Array;

  constructor(
    { memory, ports }: Pick<Devices, "memory" | "ports">,
    private readonly song: Song,
    private readonly onMarker: (marker: number) => void,
  ) {
    this.chip = new FmChip(ports);
    this.file = fileInMemory(memory, song.file);
  }

  /** Plays what is due. Gives the seconds until more is, or undefined when the song has ended. */
  goOn(): number | undefined {
    const ticks = unlessDamaged(() => this.playUntilDelay());
    if (ticks !== undefined) return ticks / this.song.ticksPerSecond;
    this.release(() => true);
    this.setRhythm(this.song.rhythm & (DEPTH_BITS | RHYTHM_MODE));
    return undefined;
  }

  private playUntilDelay(): number | undefined {
    const { song, file } = this;
    for (let count = 0; count < MOST_EVENTS_AT_ONCE; count++) {
      const ticks = song.due ? 0 : nextDelay(file, song.cursor);
      song.due = ticks > 0;
      if (song.due) return ticks;
      const event = nextEvent(file, song.cursor);
      if (!event) return undefined;
      song.events++;
      this.obey(event);
    }
    return 1;
  }

  private obey({ command, channel, first, second }: MidiEvent): void {
    const settings = this.song.channels[channel];
    if (command === MidiCommand.NoteOn || command === MidiCommand.NoteOff) {
      this.key(channel, first, command === MidiCommand.NoteOn ? second : 0);
    } else if (command === MidiCommand.Program) {
      settings.program = first;
    } else if (command === MidiCommand.PitchBend) {
      settings.bend = ((second << 7) + first - NO_BEND) / NO_BEND;
      this.retune(channel);
    } else if (command === MidiCommand.Controller) {
      this.control(channel, first, second);
    }
  }

  private control(channel: number, controller: number, value: number): void {
    const { song } = this;
    if (controller === Controller.Marker) {
      if (value !== 0) this.onMarker(value);
    } else if (controller === Controller.Depth) {
      this.setRhythm((song.rhythm & ~DEPTH_BITS) | ((value << DEPTH_SHIFT) & DEPTH_BITS));
    } else if (controller === Controller.Rhythm) {
      if (value !== 0) this.release((_, index) => index >= VOICES_BESIDE_DRUMS);
      this.setRhythm((song.rhythm & DEPTH_BITS) | (value === 0 ? 0 : RHYTHM_MODE));
    } else if (controller === Controller.PitchUp || controller === Controller.PitchDown) {
      song.channels[channel].shift = (controller === Controller.PitchUp ? value : -value) / STEPS_PER_SEMITONE;
      this.retune(channel);
    } else if (controller === Controller.AllNotesOff) {
      this.release((voice) => voice.channel === channel);
    }
  }

  /** A velocity of 0 releases the key. */
  private key(channel: number, note: number, velocity: number): void {
    const { song, chip } = this;
    const hasDrums = (song.rhythm & RHYTHM_MODE) !== 0;
    if (hasDrums && channel >= FIRST_DRUM_CHANNEL) return this.drum(channel, note, velocity);
    this.release((voice) => voice.channel === channel && voice.note === note);
    if (velocity === 0) return;
    // A free voice, the channel's own for choice, and failing that the one that has sounded longest.
    const rank = (voice: Voice): number => (voice.on ? 2 : Number(voice.channel !== channel && voice.channel >= 0));
    const usable = song.voices.slice(0, hasDrums ? VOICES_BESIDE_DRUMS : FM_VOICES);
    const [chosen] = usable.sort((one, other) => rank(one) - rank(other) || one.since - other.since);
    const index = song.voices.indexOf(chosen);
    this.release((voice) => voice === chosen);
    Object.assign(chosen, { channel, note, on: true, since: song.events });
    chip.setInstrument(index, this.instrumentOf(channel), velocity);
    chip.setNote(index, this.pitchOf(channel, note), true);
  }

  private drum(channel: number, note: number, velocity: number): void {
    const { song, chip } = this;
    const { voice, operator, bit } = DRUMS[channel - FIRST_DRUM_CHANNEL];
    this.setRhythm(song.rhythm & ~bit);
    if (velocity === 0) return;
    if (operator === undefined) chip.setInstrument(voice, this.instrumentOf(channel), velocity);
    else chip.setOperator(voice, operator, this.instrumentOf(channel), Operator.Modulator, velocity);
    chip.setNote(voice, this.pitchOf(channel, note), false);
    this.setRhythm(song.rhythm | bit);
  }

  private release(isChosen: (voice: Voice, index: number) => boolean): void {
    this.song.voices.forEach((voice, index) => {
      if (!voice.on || !isChosen(voice, index)) return;
      Object.assign(voice, { on: false, since: this.song.events });
      this.chip.setNote(index, this.pitchOf(voice.channel, voice.note), false);
    });
  }

  private retune(channel: number): void {
    this.song.voices.forEach((voice, index) => {
      if (voice.on && voice.channel === channel) this.chip.setNote(index, this.pitchOf(channel, voice.note), true);
    });
  }

  private pitchOf(channel: number, note: number): number {
    const { bend, shift } = this.song.channels[channel];
    return note + bend + shift;
  }

  private instrumentOf(channel: number): ArrayLike<number> {
    const { instrumentsAt, instrumentCount } = this.song.header;
    if (instrumentCount === 0) return PLAIN_INSTRUMENT;
    const start = instrumentsAt + (this.song.channels[channel].program % instrumentCount) * INSTRUMENT_SIZE;
    return this.file.subarray(start, start + INSTRUMENT_SIZE);
  }

  private setRhythm(bits: number): void {
    this.song.rhythm = bits;
    this.chip.setRhythm(bits);
  }
}
