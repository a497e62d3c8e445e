import { Bda } from "../../../bios/data-area.js";
import { farPointer, linear, PARAGRAPH_SIZE, SEGMENT_SIZE, segmentOf } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import { getVector } from "../../../services/interrupts.js";
import { callFar, callInterrupt, type GuestTask } from "../../../services/tasks.js";
import { DosCallError, type DosCalls } from "../../calls.js";
import type { HostProgram, ProgramContext } from "../api.js";
import { Environment } from "../environment.js";
import { CommandError, PARAMETER_MISSING } from "../messages.js";
import { Area } from "../programs.js";
import { VIDEO_VECTOR, withCommas } from "../screen.js";
import { upperCase } from "../syntax.js";
import { exitWith, printLine, simpleProgram, withUsage } from "./program.js";

const KEYBOARD_VECTOR = 0x16;
const FASTEST_RATE = 32;
const LONGEST_DELAY = 4;
const MULTIPLEX_VECTOR = 0x2f;
const EMS_VECTOR = 0x67;
const DEVICE_NAME_FIELD = 0x0a;
const EMS_PAGE_KILOBYTES = 16;
const UPPER_MEMORY_ONLY = 0x40;
const OWN_PARAGRAPHS = Area.StackTop / PARAGRAPH_SIZE;

const DISPLAY_MODES: Readonly<Record<string, number | undefined>> = {
  BW40: 0,
  40: 1,
  CO40: 1,
  BW80: 2,
  80: 3,
  CO80: 3,
  MONO: 7,
};

/** For each number of rows: the code for its scan lines, and the function that loads its font. */
const ROW_SETTINGS: Readonly<Record<string, readonly [scanLines: number, font?: number] | undefined>> = {
  25: [2],
  43: [1, 0x1112],
  50: [2, 0x1112],
};

/** MODE counts rates up from 1, the slowest, and the BIOS down to 0, the fastest. */
function* setRepeatRate(text: string): GuestTask<number> {
  const [rate, delay] = [/RATE *= *(\d+)/, /DELAY? *= *(\d+)/].map((pattern) => Number(pattern.exec(text)?.[1]));
  if (!(rate >= 1 && rate <= FASTEST_RATE && delay >= 1 && delay <= LONGEST_DELAY)) {
    throw new CommandError(`Give both RATE=1 to ${FASTEST_RATE} and DELAY=1 to ${LONGEST_DELAY}`);
  }
  yield* callInterrupt(KEYBOARD_VECTOR, { ax: 0x0305, bh: delay - 1, bl: FASTEST_RATE - rate });
  return 0;
}

export const mode = simpleProgram(
  "MODE CO40 | CO80 | MONO [,rows]   MODE CON [COLS=n] [LINES=n] [RATE=n DELAY=n]",
  function* (context) {
    const text = upperCase(context.tail.trim());
    // Ports have no speed here.
    if (/^(COM|LPT)\d/.test(text)) return 0;
    if (/^CON.*(RATE|DELAY)/.test(text)) return yield* setRepeatRate(text);
    const [, display, displayRows] = /^(\w*)(?: *, *(\d+))?$/.exec(text) ?? [];
    const columns = /COLS *= *(\d+)/.exec(text)?.[1];
    const rows = /LINES *= *(\d+)/.exec(text)?.[1] ?? displayRows;
    const keepsColumns = text.startsWith("CON") || (display === "" && rows !== undefined);
    const number = DISPLAY_MODES[columns ?? (keepsColumns ? context.memory.read16(Bda.Columns) : display)];
    const setting = ROW_SETTINGS[rows ?? 25];
    if (!text) throw new CommandError(PARAMETER_MISSING);
    if (number === undefined || !setting) throw new CommandError(`Invalid parameter - ${text}`);
    const [scanLines, font] = setting;
    yield* callInterrupt(VIDEO_VECTOR, { ah: 0x12, al: scanLines, bl: 0x30 });
    yield* callInterrupt(VIDEO_VECTOR, { ax: number });
    if (font) yield* callInterrupt(VIDEO_VECTOR, { ax: font, bl: 0 });
    return 0;
  },
);

function* largestUpperBlock(dos: DosCalls): GuestTask<number> {
  const strategy = (yield* dos.call({ ax: 0x5800 })).ax;
  const linked = (yield* dos.call({ ax: 0x5802 })).ax & 1;
  if ((yield* dos.call({ ax: 0x5803, bx: 1 })).flags & Flag.Carry) return 0;
  yield* dos.call({ ax: 0x5801, bx: UPPER_MEMORY_ONLY });
  const paragraphs = yield* dos.largestFree();
  yield* dos.call({ ax: 0x5801, bx: strategy });
  yield* dos.call({ ax: 0x5803, bx: linked });
  return paragraphs;
}

function* freeExtendedKilobytes(): GuestTask<number> {
  if (((yield* callInterrupt(MULTIPLEX_VECTOR, { ax: 0x4300 })).ax & 0xff) !== 0x80) return 0;
  const { es, bx } = yield* callInterrupt(MULTIPLEX_VECTOR, { ax: 0x4310 });
  return (yield* callFar(farPointer(es, bx), { ah: 0x08 })).dx;
}

function* freeExpandedKilobytes({ memory }: ProgramContext): GuestTask<number> {
  const name = memory.readString(linear(segmentOf(getVector(memory, EMS_VECTOR)), DEVICE_NAME_FIELD), 8);
  return name === "EMMXXXX0" ? (yield* callInterrupt(EMS_VECTOR, { ah: 0x42 })).bx * EMS_PAGE_KILOBYTES : 0;
}

export const mem = simpleProgram("MEM", function* (context) {
  const { dos, memory } = context;
  const rows: [string, number][] = [
    ["Total conventional memory", memory.read16(Bda.MemoryKilobytes) * 1024],
    ["Largest executable program size", ((yield* dos.largestFree()) + OWN_PARAGRAPHS) * PARAGRAPH_SIZE],
    ["Largest free upper memory block", (yield* largestUpperBlock(dos)) * PARAGRAPH_SIZE],
    ["Free extended (XMS) memory", (yield* freeExtendedKilobytes()) * 1024],
    ["Free expanded (EMS) memory", (yield* freeExpandedKilobytes(context)) * 1024],
  ];
  for (const [label, bytes] of rows) {
    const kilobytes = `${withCommas(Math.floor(bytes / 1024))}K`;
    yield* printLine(dos, `${label.padEnd(32)}${kilobytes.padStart(9)} (${withCommas(bytes)} bytes)`);
  }
  return 0;
});

/** Runs a command above the first 64 KB, where some packed programs fail while the A20 gate is open. */
export const loadfix: HostProgram = withUsage("LOADFIX program [parameters]", {
  start: () => ({ started: false }),
  *step(context, state, { ax, flags }) {
    const { dos, psp, tail } = context;
    if (state.started) {
      if (flags & Flag.Carry) throw new DosCallError(ax);
      return exitWith((yield* dos.childStatus()) & 0xff);
    }
    if (!tail.trim()) throw new CommandError(PARAMETER_MISSING);
    state.started = true;
    yield* dos.resize(psp, Math.max(OWN_PARAGRAPHS, SEGMENT_SIZE / PARAGRAPH_SIZE - psp));
    return { kind: "dos", inputs: yield* dos.prepareExec(new Environment(context).get("COMSPEC") ?? "", ` /C${tail}`) };
  },
});
