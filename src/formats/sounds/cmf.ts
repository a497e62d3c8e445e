// Creative's music files: OPL2 instruments and one MIDI track.
import { ByteReader, check } from "../../base/binary.js";

const SIGNATURE = "CTMF";
const FIRST_VERSION = 0x100;
const INSTRUMENT_COUNT_FIELD = 36;
export const INSTRUMENT_SIZE = 16;
const STATUS_BIT = 0x80;
const LONGEST_QUANTITY = 4;
const END_OF_TRACK = 0x2f;

/** The top half of a status byte. */
export const enum MidiCommand {
  NoteOff = 0x80,
  NoteOn = 0x90,
  Controller = 0xb0,
  Program = 0xc0,
  ChannelPressure = 0xd0,
  PitchBend = 0xe0,
  System = 0xf0,
}

const enum SystemStatus {
  Exclusive = 0xf0,
  SongPosition = 0xf2,
  SongSelect = 0xf3,
  Escape = 0xf7,
  Stop = 0xfc,
  Meta = 0xff,
}

export interface CmfHeader {
  readonly instrumentsAt: number;
  readonly instrumentCount: number;
  readonly musicAt: number;
  readonly ticksPerSecond: number;
}

export interface MidiEvent {
  readonly command: MidiCommand;
  readonly channel: number;
  readonly first: number;
  readonly second: number;
}

/** A place in the track, as plain data. Delays and events alternate, beginning with a delay. */
export interface CmfCursor {
  position: number;
  runningStatus: number;
}

export function readCmfHeader(file: Uint8Array): CmfHeader {
  const reader = new ByteReader(file);
  check(reader.matches(SIGNATURE), "is not a CMF file");
  const [version, instrumentsAt, musicAt, , ticksPerSecond] = Array.from({ length: 5 }, () => reader.u16());
  reader.seek(INSTRUMENT_COUNT_FIELD);
  const instrumentCount = version === FIRST_VERSION ? reader.u8() : reader.u16();
  reader.seek(instrumentsAt).bytes(instrumentCount * INSTRUMENT_SIZE);
  check(ticksPerSecond > 0, "has a speed of no ticks a second");
  return { instrumentsAt, instrumentCount, musicAt, ticksPerSecond };
}

function readQuantity(reader: ByteReader): number {
  for (let value = 0, length = 1; ; length++) {
    const byte = reader.u8();
    value = (value << 7) | (byte & ~STATUS_BIT);
    if (byte < STATUS_BIT || length === LONGEST_QUANTITY) return value;
  }
}

/** In ticks. */
export function nextDelay(file: Uint8Array, cursor: CmfCursor): number {
  const reader = new ByteReader(file, cursor.position);
  const ticks = readQuantity(reader);
  cursor.position = reader.position;
  return ticks;
}

/** Tells whether the track goes on. */
function skipSystemMessage(reader: ByteReader, status: number): boolean {
  if (status === SystemStatus.Stop || (status === SystemStatus.Meta && reader.u8() === END_OF_TRACK)) return false;
  const counted = status === SystemStatus.Meta || status === SystemStatus.Exclusive || status === SystemStatus.Escape;
  if (counted) reader.bytes(readQuantity(reader));
  else reader.bytes(status === SystemStatus.SongPosition ? 2 : Number(status === SystemStatus.SongSelect));
  return true;
}

/** Gives undefined at the end of the track. */
export function nextEvent(file: Uint8Array, cursor: CmfCursor): MidiEvent | undefined {
  const reader = new ByteReader(file, cursor.position);
  const status = file[cursor.position] < STATUS_BIT ? cursor.runningStatus : reader.u8();
  check(status >= STATUS_BIT, "has music that does not begin with a command");
  const command: MidiCommand = status & 0xf0;
  let [first, second] = [0, 0];
  if (command === MidiCommand.System) {
    if (!skipSystemMessage(reader, status)) return undefined;
  } else {
    cursor.runningStatus = status;
    first = reader.u8();
    if (command !== MidiCommand.Program && command !== MidiCommand.ChannelPressure) second = reader.u8();
  }
  cursor.position = reader.position;
  return { command, channel: status & 0x0f, first, second };
}

/** Reads a whole file, and gives its events with their times in ticks. */
export function decodeCmf(file: Uint8Array): CmfHeader & { events: (MidiEvent & { tick: number })[] } {
  const header = readCmfHeader(file);
  const cursor = { position: header.musicAt, runningStatus: 0 };
  const events: (MidiEvent & { tick: number })[] = [];
  for (let tick = nextDelay(file, cursor), event; (event = nextEvent(file, cursor)); tick += nextDelay(file, cursor)) {
    events.push({ ...event, tick });
  }
  return { ...header, events };
}
