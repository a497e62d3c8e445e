// An EMS pointer has a group of four pages, 64 KB, in place of a segment.
import { encodeBlock } from "realmode/formats";
import {
  byte,
  bytes,
  declarations,
  farPointer,
  int,
  linear,
  long,
  offsetOf,
  SEGMENT_SIZE,
  segmentOf,
  text,
  variable,
  word,
  type FarPointer,
} from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../context.js";
import { block, blocks, colors } from "../types.js";
import { loadSprites, SLOTS } from "./files.js";

export const emsVariables = {
  wpageframe: variable("The segment of the EMS page frame.", int),
  emsptr: variable("The start of the EMS page frame.", block),
  emshandle: variable("The EMS handle that `wems_open` got.", int),
  emspage: variable("The 64 KB group in which the next data is stored.", int),
  emsoffset: variable("The offset at which the next data is stored, within its group.", word, 1),
  emscurpage: variable("The group that is in the page frame, or -1.", long, -1),
  maxemspage: variable("How many groups `wems_open` reserved.", long),
};

export type EmsGlobals = GlobalsOf<typeof emsVariables>;
type EmsWgt = Wgt<EmsGlobals>;

const { routine, procedure, calling, task } = declarations<EmsWgt>();

/** Offset 0 of group 0 would be a null pointer. */
const FIRST_OFFSET = 1;
const NO_GROUP = -1;
const SLOT_COUNT = 4;

const data = bytes(byte).far;

/** 0 without a manager. */
function frameOf({ session }: EmsWgt): number {
  return session.computer.ems?.frameSegment ?? 0;
}

function initialise(wgt: EmsWgt): boolean {
  const frame = frameOf(wgt);
  if (frame !== 0) Object.assign(wgt.globals, { wpageframe: frame, emsptr: farPointer(frame, 0) });
  return frame !== 0;
}

function mapPage({ session, globals }: EmsWgt, slot: number, page: number): boolean {
  return session.computer.ems?.map(slot, globals.emshandle, page) ?? false;
}

function mapGroup(wgt: EmsWgt, group: number): boolean {
  const { globals } = wgt;
  let mapped = group >= 0 && group < globals.maxemspage;
  for (let slot = 0; slot < SLOT_COUNT && mapped; slot++) mapped = mapPage(wgt, slot, group * SLOT_COUNT + slot);
  if (mapped) globals.emscurpage = group;
  return mapped;
}

/** Maps what an EMS pointer names, and gives its address in the page frame, or null. */
export function fetchData(wgt: EmsWgt, emsPointer: FarPointer): FarPointer {
  return emsPointer !== 0 && mapGroup(wgt, segmentOf(emsPointer)) ? farPointer(frameOf(wgt), emsPointer) : 0;
}

/** Gives an EMS pointer, or null if there is no room. */
function storeData(wgt: EmsWgt, contents: Uint8Array): FarPointer {
  const { globals } = wgt;
  const fits = globals.emsoffset + contents.length < SEGMENT_SIZE;
  const pointer = fits ? farPointer(globals.emspage, globals.emsoffset) : farPointer(globals.emspage + 1, FIRST_OFFSET);
  const end = offsetOf(pointer) + contents.length;
  if (end > SEGMENT_SIZE || fetchData(wgt, pointer) === 0) return 0;
  wgt.memory.writeBytes(linear(frameOf(wgt), pointer), contents);
  wgt.onWork(contents.length);
  Object.assign(globals, { emspage: segmentOf(pointer), emsoffset: Math.min(end, SEGMENT_SIZE - 1) });
  return pointer;
}

function reset({ globals }: EmsWgt): void {
  Object.assign(globals, { emspage: 0, emsoffset: FIRST_OFFSET });
}

export const emsRoutines = {
  wems_present: routine("1 if there is expanded memory.", [], int, (wgt) => Number(frameOf(wgt) !== 0)),

  wems_init: routine("Finds the page frame. Gives 1, or 0 on failure.", [], int, (wgt) => Number(initialise(wgt))),

  wems_free: routine(
    "The number of free pages of 16 KB.",
    [],
    long,
    ({ session }) => session.computer.ems?.freePages ?? 0,
  ),

  wems_open: routine(
    "Reserves pages, a multiple of 4. Gives 1, or 0 on failure.",
    [int("pages")],
    int,
    (wgt, values) => {
      const { globals } = wgt;
      if (values.pages <= 0 || !initialise(wgt)) return 0;
      const groups = Math.ceil(values.pages / SLOT_COUNT);
      const handle = wgt.session.computer.ems?.allocate(groups * SLOT_COUNT);
      if (handle === undefined) return 0;
      globals.emshandle = handle;
      globals.maxemspage = groups;
      reset(wgt);
      return Number(mapGroup(wgt, 0));
    },
  ),

  wems_close: procedure("Frees the pages that `wems_open` reserved.", [], (wgt) => {
    const { globals } = wgt;
    if (globals.maxemspage > 0) wgt.session.computer.ems?.free(globals.emshandle);
    Object.assign(globals, { emshandle: 0, maxemspage: 0, emscurpage: NO_GROUP });
  }),

  wems_reset: procedure("Stores the next data at the start again.", [], reset),

  wems_map: routine(
    "Maps a page into a quarter of the page frame. Gives 1, or 0 on failure.",
    [int("phys"), int("logi")],
    int,
    (wgt, { phys, logi }) => {
      const mapped = mapPage(wgt, phys, logi);
      if (mapped) wgt.globals.emscurpage = NO_GROUP;
      return Number(mapped);
    },
  ),

  wems_getframe: procedure("Maps a group of 64 KB.", [int("pagegroup")], (wgt, { pagegroup }) =>
    mapGroup(wgt, pagegroup),
  ),

  wems_copy: procedure(
    "Copies bytes into the page frame.",
    [data("sb"), word("offset"), word("size")],
    (wgt, { sb, offset, size }) => {
      const contents = sb.read(0, Math.min(size, SEGMENT_SIZE - offset));
      if (frameOf(wgt) !== 0) wgt.memory.writeBytes(linear(frameOf(wgt), offset), contents);
      wgt.onWork(size);
    },
  ),

  wems_storedata: routine(
    "Copies bytes to EMS. Gives an EMS pointer, or null if they do not fit.",
    [data("mydata"), word("size")],
    block,
    (wgt, { mydata, size }) => storeData(wgt, mydata.read(0, size)),
  ),

  wems_storeblock: calling(
    "Moves a block to EMS and frees it. Gives an EMS pointer, or null if it does not fit.",
    [block("spr")],
    block,
    function* (wgt, { spr }) {
      const bitmap = wgt.bitmap(spr);
      const pointer = bitmap.width > 0 ? storeData(wgt, encodeBlock(bitmap)) : 0;
      if (pointer !== 0) yield* wgt.free(spr);
      return pointer;
    },
  ),

  wems_getdata: routine(
    "Maps what an EMS pointer names, and gives its address in the page frame.",
    [block("mydata")],
    block,
    (wgt, { mydata }) => fetchData(wgt, mydata),
  ),

  wems_getsprite: routine(
    "Maps an element of an array of EMS pointers, and gives its address in the page frame.",
    [int("spr"), blocks("sprites")],
    block,
    (wgt, { spr, sprites }) => fetchData(wgt, sprites[spr]),
  ),

  wems_loadsprites: task(
    "Loads sprites as `wloadsprites` does, but into EMS. Gives 1, or 0 on failure.",
    [colors("pal"), text("filename"), blocks("sprites"), ...SLOTS],
    int,
    function* (wgt, values) {
      const loading = loadSprites(wgt, { ...values, palette: values.pal }, function* (sprite) {
        return storeData(wgt, sprite);
      });
      return Number(yield* loading);
    },
  ),
};
