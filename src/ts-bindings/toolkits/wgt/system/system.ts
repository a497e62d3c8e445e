// Video modes, the processor and time.
import { SCREEN_HEIGHT, SCREEN_WIDTH, VIDEO_PAGE, waitForRetrace } from "realmode/engines";
import { char, int, long, nothing, word, type ValueOf } from "realmode/host-calls";
import { procedure, routine, task } from "../context.js";
import { timeOfDay } from "../types.js";

export const PROCESSORS = { CPUOLD: 0, CPU286: 2, CPU386: 3, CPU486: 4, CPUPENTIUM: 5 } as const;
const { CPUOLD, CPU286, CPU386 } = PROCESSORS;
const PROCESSOR_CODES = { 8086: CPUOLD, 186: CPUOLD, 286: CPU286, 386: CPU386 };

const MODE_13H = 0x13;
const KEEP_MEMORY = 0x80;
const CRTC_PORT = 0x3d4;
const START_ADDRESS_HIGH = 0x0c;
const PIXEL_PANNING = 0x13;
/** In mode 13h the start address counts groups of four pixels, and panning counts half pixels. */
const PIXELS_PER_ADDRESS = 4;
const HUNDREDTHS_PER_DAY = 24 * 60 * 60 * 100;

function inHundredths({ ti_hour, ti_min, ti_sec, ti_hund }: ValueOf<typeof timeOfDay>): number {
  return ((ti_hour * 60 + ti_min) * 60 + ti_sec) * 100 + ti_hund;
}

export const systemRoutines = {
  vga256: procedure("Sets mode 13h, and makes the whole visual page active.", [], ({ session, globals }) => {
    session.video.setMode(MODE_13H);
    Object.assign(globals, { abuf: VIDEO_PAGE, tx: 0, ty: 0, bx: SCREEN_WIDTH - 1, by: SCREEN_HEIGHT - 1 });
  }),

  vgadetected: routine("1 if the card is a VGA.", [], char, ({ session }) => Number(session.card.kind === "vga")),

  wgetmode: routine("The video mode.", [], int, ({ session }) => session.video.mode.number),

  wsetmode: procedure("Sets a video mode.", [int("newmode")], ({ session }, { newmode }) => {
    const isVesa = newmode > 0xff;
    const keepMemory = !isVesa && (newmode & KEEP_MEMORY) !== 0;
    session.video.setMode(keepMemory ? newmode - KEEP_MEMORY : newmode, { keepMemory });
  }),

  wpan: procedure("Shows video memory from a later pixel on.", [word("offset")], ({ session }, { offset }) => {
    const { ports, video } = session;
    const start = Math.floor(offset / PIXELS_PER_ADDRESS);
    for (const [index, value] of [start >> 8, start & 0xff].entries()) {
      ports.write8(CRTC_PORT, START_ADDRESS_HIGH + index);
      ports.write8(CRTC_PORT + 1, value);
    }
    video.palette.setRegister(PIXEL_PANNING, 2 * (offset % PIXELS_PER_ADDRESS));
  }),

  wretrace: task("Waits for the next vertical retrace.", [], nothing, ({ session }) => waitForRetrace(session)),

  wdetectcpu: routine("The processor: `CPUOLD`, `CPU286` or `CPU386`.", [], int, ({ session }) => {
    return PROCESSOR_CODES[session.computer.processor];
  }),

  wtimer: routine(
    "Hundredths of a second from one time to a later one, which may be past midnight.",
    [timeOfDay("t"), timeOfDay("t2")],
    long,
    (_, { t, t2 }) => (inHundredths(t2) - inHundredths(t) + HUNDREDTHS_PER_DAY) % HUNDREDTHS_PER_DAY,
  ),
};
