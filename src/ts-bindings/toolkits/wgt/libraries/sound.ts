// WGTSB.LIB
import {
  beginSong,
  CmfPlayer,
  FmChip,
  songShape,
  unlessDamaged,
  VocPlayer,
  voiceState,
  voiceStateShape,
  type GuestFile,
  type Song,
} from "realmode/engines";
import { decodeCmf, decodeVoc, encodeVoc, VocCodec } from "realmode/formats";
import {
  address,
  byte,
  declarations,
  farPointer,
  int,
  Irq,
  linearOf,
  named,
  nothing,
  PicPort,
  PIT_HERTZ,
  shape,
  text,
  variable,
  word,
  type FarPointer,
  type GuestTask,
} from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { statePart, type StateOf } from "../state.js";
import { END_OF_INTERRUPT } from "../system/keyboard.js";

export const wgtvoice = named("wgtvoice", address(byte).far);
export const wgtsong = named("wgtsong", address(byte).far);

export const soundVariables = {
  sbstat: variable("255 while a VOC file plays or is paused, and otherwise 0.", int),
  fmstat: variable("255 while a song plays, or its last marker; 0 when it has ended.", byte),
  fmint: variable("After `wfindfm`: the interrupt that the FM driver would use.", int),
};

export const soundState = statePart(
  {
    voice: voiceStateShape,
    song: shape.nullable(songShape),
    /** When its next event is due, in emulated seconds. */
    songStepAt: shape.number(),
    /** The byte that `wfmsetstatus` named, or null for `fmstat`. */
    songStatus: shape.farPointer,
  },
  () => ({ voice: voiceState(), song: null, songStepAt: 0, songStatus: 0 }),
);
export type SoundWgt = Wgt<GlobalsOf<typeof soundVariables>, StateOf<typeof soundState>>;

const { routine, procedure, calling, task } = declarations<SoundWgt>();

const PLAYING = 255;
const NO_CARD = -2;
const CARD_VECTOR = 8 + Irq.SoundBlaster;
/** Well below the 2,000 at which the manual warns that the driver fails. */
const SMALLEST_TEMPO = 500;
export const MEGABYTE = 0x10_0000;
/** What we report of the two drivers that we stand in for. */
const FM_VECTOR = 0x80;
const FM_VERSION = 0x0116;
const VOICE_VERSION = 0x020a;

/** A file that the program read by itself may run to the end of memory. */
function fileAt({ session }: SoundWgt, pointer: FarPointer): GuestFile {
  const address = linearOf(pointer);
  return { address, size: session.heap.sizeOf(pointer) ?? Math.max(0, MEGABYTE - address) };
}

/** Makes a failure of data that is not what the work needs. */
function orFail<Result>({ session }: SoundWgt, work: () => Result): Result | undefined {
  return unlessDamaged(work, (complaint) => session.fail(`the data ${complaint}`, undefined));
}

function* loadSound(wgt: SoundWgt, name: string, prepare: (file: Uint8Array) => Uint8Array): GuestTask<FarPointer> {
  const file = yield* wgt.load(name, prepare);
  return file ? yield* wgt.storeFile(name, file) : 0;
}

/** The card has one channel of eight bits, so anything richer is converted. */
function playableVoc(file: Uint8Array): Uint8Array {
  const blocks = decodeVoc(file);
  const isRich = blocks.some((one) => one.kind === "sound" && (one.channels > 1 || one.codec === VocCodec.Signed16));
  return isRich ? encodeVoc(blocks) : file;
}

function checkedCmf(file: Uint8Array): Uint8Array {
  decodeCmf(file);
  return file;
}

/** Uses the voice, and then brings `sbstat` up to date. */
function withVoice<Result>({ session, state, globals }: SoundWgt, use: (player: VocPlayer) => Result): Result {
  const result = use(new VocPlayer(session, state.voice));
  globals.sbstat = state.voice.playing ? PLAYING : 0;
  return result;
}

function setCardMasked({ session }: SoundWgt, masked: boolean): void {
  const { ports } = session;
  const bit = 1 << Irq.SoundBlaster;
  ports.write8(PicPort.MasterMask, (ports.read8(PicPort.MasterMask) & ~bit) | (masked ? bit : 0));
}

function closeVoice(wgt: SoundWgt): void {
  if (!wgt.state.voice.ready) return;
  withVoice(wgt, (player) => {
    player.stop();
    player.setSpeaker(false);
  });
  wgt.state.voice.ready = false;
  setCardMasked(wgt, true);
  wgt.session.unhookInterrupt(CARD_VECTOR);
}

export function setCardAddress(wgt: SoundWgt, base: number): void {
  if (base !== wgt.state.voice.base) closeVoice(wgt);
  wgt.state.voice.base = base;
}

/** Gives the result of `winitsb`. */
export function openVoice(wgt: SoundWgt, irq: number): number {
  closeVoice(wgt);
  if (irq !== Irq.SoundBlaster || !withVoice(wgt, (player) => player.reset())) return NO_CARD;
  wgt.state.voice.ready = true;
  wgt.session.hookInterrupt(CARD_VECTOR, "voiceInterrupt");
  setCardMasked(wgt, false);
  withVoice(wgt, (player) => player.setSpeaker(true));
  return 0;
}

export function playVoc(wgt: SoundWgt, voice: FarPointer): void {
  const { ready, playing } = wgt.state.voice;
  if (!ready) wgt.session.fail("winitsb has not found the card", undefined);
  else if (!playing) withVoice(wgt, (player) => orFail(wgt, () => player.play(fileAt(wgt, voice))));
}

function setSongStatus({ state, globals, memory }: SoundWgt, status: number): void {
  if (state.songStatus === 0) globals.fmstat = status;
  else memory.write8(linearOf(state.songStatus), status);
}

function stopSong(wgt: SoundWgt): void {
  wgt.state.song = null;
  wgt.session.cancel("songStep");
  new FmChip(wgt.session.ports).reset();
  setSongStatus(wgt, 0);
}

function stepSongIn({ session, state }: SoundWgt, seconds: number): void {
  state.songStepAt = session.now + seconds;
  session.schedule("songStep", seconds);
}

export function setSongSpeed(wgt: SoundWgt, timerCycles: number): void {
  const { song, songStepAt } = wgt.state;
  if (!song) return;
  const ticksLeft = (songStepAt - wgt.session.now) * song.ticksPerSecond;
  song.ticksPerSecond = PIT_HERTZ / Math.max(timerCycles || 0x10000, SMALLEST_TEMPO);
  stepSongIn(wgt, ticksLeft / song.ticksPerSecond);
}

function songStep(wgt: SoundWgt): void {
  const { session, state } = wgt;
  if (!state.song) return;
  const seconds = new CmfPlayer(session, state.song, (marker) => setSongStatus(wgt, marker)).goOn();
  if (seconds !== undefined) return stepSongIn(wgt, seconds);
  state.song = null;
  setSongStatus(wgt, 0);
}

export function playSong(wgt: SoundWgt, song: Song): void {
  wgt.state.song = song;
  setSongStatus(wgt, PLAYING);
  songStep(wgt);
}

/** A program that ends without tidying up must not leave a note sounding. Its memory is no longer its own. */
export function silence(wgt: SoundWgt): void {
  closeVoice(wgt);
  if (wgt.state.song) new FmChip(wgt.session.ports).reset();
}

export const soundHandlers = {
  songStep,
  voiceInterrupt(wgt: SoundWgt): void {
    withVoice(wgt, (player) => player.goOn());
    wgt.session.ports.write8(PicPort.Master, END_OF_INTERRUPT);
  },
};

const voiceRoutines = {
  waddr: procedure("Sets the address at which `winitsb` looks for the card.", [int("base")], (wgt, { base }) =>
    setCardAddress(wgt, base),
  ),

  winitsb: routine(
    "Resets the card and turns its speaker on. Gives 0, or -2 unless the address is 220h and `irq` is 7.",
    [int("irq")],
    int,
    (wgt, { irq }) => openVoice(wgt, irq),
  ),

  wdeinitsb: procedure("Stops digital sound and gives the interrupt back.", [], closeVoice),

  wsbversion: routine("Gives the voice driver's version, 020Ah.", [], int, () => VOICE_VERSION),

  wsetspeaker: procedure(
    "Turns digital sound's output off for 0, and otherwise on.",
    [int("onoff")],
    (wgt, { onoff }) => withVoice(wgt, (player) => player.setSpeaker(onoff !== 0)),
  ),

  wloadvoc: task("Loads a VOC file. Gives null on failure.", [text("name")], wgtvoice, (wgt, { name }) =>
    loadSound(wgt, name, playableVoc),
  ),

  wfreevoc: calling("Frees a VOC file, stopping it first.", [wgtvoice("vocname")], nothing, (wgt, { vocname }) => {
    if (wgt.state.voice.playing?.file.address === linearOf(vocname)) withVoice(wgt, (player) => player.stop());
    return wgt.free(vocname);
  }),

  wplayvoc: procedure("Starts a VOC file, unless one is playing.", [wgtvoice("buffer")], (wgt, { buffer }) =>
    playVoc(wgt, buffer),
  ),

  wpausevoc: procedure("Pauses the VOC file that is playing.", [], (wgt) =>
    withVoice(wgt, (player) => player.setPaused(true)),
  ),
  wresumevoc: procedure("Resumes a paused VOC file.", [], (wgt) => withVoice(wgt, (player) => player.setPaused(false))),
  wstopvoc: procedure("Stops the VOC file that is playing.", [], (wgt) => withVoice(wgt, (player) => player.stop())),
};

const musicRoutines = {
  wfindfm: routine("Gives 0, as the FM driver is built in, and makes `fmstat` the status byte.", [], int, (wgt) => {
    wgt.globals.fmint = FM_VECTOR;
    wgt.state.songStatus = 0;
    setSongStatus(wgt, wgt.state.song ? PLAYING : 0);
    return 0;
  }),

  wfmversion: routine("Gives the FM driver's version, 0116h.", [], word, () => FM_VERSION),

  wfmreset: procedure("Resets the FM chip, stopping any song.", [], stopSong),

  wfmsetstatus: procedure(
    "Has another byte show the song's status, in place of `fmstat`.",
    [word("ofs"), word("segment")],
    (wgt, { ofs, segment }) => {
      wgt.state.songStatus = farPointer(segment, ofs);
      setSongStatus(wgt, wgt.state.song ? PLAYING : 0);
    },
  ),

  wloadcmf: task("Loads a CMF file. Gives null on failure.", [text("loadfile")], wgtsong, (wgt, { loadfile }) =>
    loadSound(wgt, loadfile, checkedCmf),
  ),

  wfreecmf: calling("Frees a song, stopping it first.", [wgtsong("cmfname")], nothing, (wgt, { cmfname }) => {
    if (wgt.state.song?.file.address === linearOf(cmfname)) stopSong(wgt);
    return wgt.free(cmfname);
  }),

  wplaycmf: procedure("Starts a song, in place of any other.", [wgtsong("song")], (wgt, { song }) => {
    const begun = orFail(wgt, () => beginSong(wgt.session, fileAt(wgt, song)));
    if (begun) playSong(wgt, begun);
  }),

  wfmsongspeed: procedure(
    "Sets the playing song's tick to that many cycles of the 1.19 MHz timer.",
    [word("songspeed")],
    (wgt, { songspeed }) => setSongSpeed(wgt, songspeed),
  ),

  wfmstopmusic: procedure("Stops the song.", [], stopSong),
};

export const soundRoutines = { ...voiceRoutines, ...musicRoutines };
