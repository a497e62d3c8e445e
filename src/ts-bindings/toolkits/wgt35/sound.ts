// The Sound Blaster library, WGTSB.H.
import { beginSong, voiceState } from "realmode/engines";
import { encodeVoc, VocCodec } from "realmode/formats";
import {
  declarations,
  farPointer,
  int,
  Irq,
  linear,
  linearOf,
  long,
  shape,
  variable,
  word,
  type Routine,
} from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../wgt/context.js";
import {
  MEGABYTE,
  openVoice,
  playSong,
  playVoc,
  setCardAddress,
  setSongSpeed,
  soundRoutines,
  soundVariables,
  wgtvoice,
  type SoundWgt,
} from "../wgt/libraries/sound.js";
import { statePart, type StateOf } from "../wgt/state.js";
import { sharedSoundRoutines } from "./shared.js";

const RECORDING_RATE = 8000;
const SILENCE = 0x80;
/** SBFMDRV's own speed, until it is given another. */
const USUAL_TICKS_PER_SECOND = 96;

export const sound35Variables = {
  ...soundVariables,
  sbioaddr: variable("The address at which `winitsb` looks for the card.", int, voiceState().base),
  sbintnum: variable("The IRQ that `winitsb` expects the card to have.", int, Irq.SoundBlaster),
};

/** What `wfmplay` goes by. A tempo of 0 is none. */
export const bareSongState = statePart(
  { instruments: shape.farPointer, instrumentCount: shape.word, tempo: shape.word },
  () => ({
    instruments: 0,
    instrumentCount: 0,
    tempo: 0,
  }),
);

const { routine, procedure, calling } = declarations<
  SoundWgt & Wgt<GlobalsOf<typeof sound35Variables>, StateOf<typeof bareSongState>>
>();

const ADDRESS = [word("ofs"), word("segment")] as const;

/** Version 3.5 declares a result for some routines that have none in version 4. */
function givingZero(shared: Routine<SoundWgt, readonly []>): Routine<SoundWgt, readonly [], typeof int, "plain"> {
  return declarations<SoundWgt>().routine(`${shared.summary} Gives 0.`, [], int, (wgt) => {
    shared.run(wgt, {});
    return 0;
  });
}

/** A VOC file of silence that fills that many bytes, or the shortest that there is. */
function silentVoc(size: number): Uint8Array {
  const ofLength = (length: number): Uint8Array => {
    const samples = new Uint8Array(length).fill(SILENCE);
    return encodeVoc([
      { kind: "sound", rate: RECORDING_RATE, codec: VocCodec.Unsigned8, channels: 1, samples, continues: false },
    ]);
  };
  return ofLength(Math.max(0, size - ofLength(0).length));
}

export const sound35Routines = {
  ...sharedSoundRoutines,
  waddr: procedure("Sets `sbioaddr`.", [int("base")], ({ globals }, { base }) => (globals.sbioaddr = base)),
  wirq: procedure("Sets `sbintnum`.", [int("irq")], ({ globals }, { irq }) => (globals.sbintnum = irq)),

  winitsb: routine(
    "Resets the card and turns its speaker on. Gives 0, or -2 unless `sbioaddr` is 220h and `sbintnum` is 7.",
    [],
    int,
    (wgt) => {
      setCardAddress(wgt, wgt.globals.sbioaddr);
      return openVoice(wgt, wgt.globals.sbintnum);
    },
  ),

  wpausevoc: givingZero(soundRoutines.wpausevoc),
  wresumevoc: givingZero(soundRoutines.wresumevoc),
  wfmreset: givingZero(soundRoutines.wfmreset),

  wnewvoice: calling(
    "Allocates memory for `wsample`. Gives null if there is too little.",
    [long("size")],
    wgtvoice,
    ({ session }, { size }) => session.heap.allocateFar(size),
  ),

  wsample: procedure(
    "Records a VOC file of `size` bytes, while `sbstat` is 255. With no microphone, it holds silence.",
    [wgtvoice("voice"), long("size")],
    (wgt, { voice, size }) => {
      const recording = silentVoc(Math.min(size, MEGABYTE - linearOf(voice)));
      if (voice === 0 || recording.length > size)
        return wgt.session.fail("there is no room for a recording", undefined);
      wgt.memory.writeBytes(linearOf(voice), recording);
      // Playing it makes no sound, and takes as long as recording it would.
      playVoc(wgt, voice);
    },
  ),

  wfmsongspeed: procedure(
    "Sets the tick of the playing song, and of `wfmplay`, to that many cycles of the 1.19 MHz timer.",
    [word("songspeed")],
    (wgt, { songspeed }) => {
      wgt.state.tempo = songspeed;
      setSongSpeed(wgt, songspeed);
    },
  ),

  wfminstrument: procedure(
    "Names the instruments for `wfmplay`, of 16 bytes each.",
    [...ADDRESS, word("count")],
    ({ state }, { ofs, segment, count }) =>
      Object.assign(state, { instruments: farPointer(segment, ofs), instrumentCount: count }),
  ),

  wfmplay: procedure("Starts the music part of a CMF file.", ADDRESS, (wgt, { ofs, segment }) => {
    const { instruments, instrumentCount, tempo } = wgt.state;
    const header = {
      instrumentsAt: linearOf(instruments),
      instrumentCount,
      musicAt: linear(segment, ofs),
      ticksPerSecond: USUAL_TICKS_PER_SECOND,
    };
    playSong(wgt, beginSong(wgt.session, { address: 0, size: MEGABYTE }, header));
    if (tempo !== 0) setSongSpeed(wgt, tempo);
  }),
};
