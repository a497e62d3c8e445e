// The BIOS, and the mouse, memory and console drivers in ROM.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { savedDisk } from "./media.js";
import { anyDword, anyWord, byteList, moment } from "./units.js";

const { boolean, byte, count, either, farPointer, fixedList, integer, list, map, nullable, oneOf, record, word } =
  shape;

/** The handler that had a vector before a driver took it. */
const hook = storedFormat(record({ previous: farPointer }));

const point = record({ x: shape.number(), y: shape.number() });
const mouseAxis = record({
  ...{ position: anyDword, lowest: anyWord, highest: anyWord },
  ...{ mickeys: anyWord, ratio: anyWord, sensitivity: anyWord, hotSpot: anyWord },
});
const tallies = fixedList(record({ count: anyWord, x: anyDword, y: anyDword }), 3);
const mouseHandler = record({ mask: anyWord, segment: anyWord, offset: anyWord });
const cursorMask = fixedList(anyWord, 16);
const mouseSettings = record({
  x: mouseAxis,
  y: mouseAxis,
  presses: tallies,
  releases: tallies,
  hideCount: anyWord,
  page: anyWord,
  textCursor: record({ hardware: anyWord, screenMask: anyWord, cursorMask: anyWord }),
  screenMask: cursorMask,
  cursorMask,
  exclusion: record({
    active: anyWord,
    entered: anyWord,
    left: anyWord,
    top: anyWord,
    right: anyWord,
    bottom: anyWord,
  }),
  handler: mouseHandler,
  alternateHandlers: fixedList(mouseHandler, 3),
  lightPen: anyWord,
  doubleSpeedThreshold: anyWord,
  doubleSpeedSensitivity: anyWord,
  interruptRate: anyWord,
  language: anyWord,
  profile: anyWord,
});
/** It follows the BIOS data area, in which a guest may write anything. */
const screenExtent = record({ size: integer(0, 0x10_0000), step: integer(1, 16), cell: integer(1, 0xffff) });
const mouseAction = either(
  record({ kind: oneOf("pixel", "cell", "mickeys"), x: shape.number(), y: shape.number() }),
  record({ kind: oneOf("button"), button: integer(0, 2), down: boolean }),
);
const underCursor = either(
  record({ kind: oneOf("cell"), address: anyDword, original: word, drawn: anyWord }),
  record({ kind: oneOf("hardware") }),
  record({ kind: oneOf("pixels"), page: integer(0, 7), left: anyDword, top: anyDword, rows: list(shape.bytes(), 16) }),
);

const EMS_PAGE_BYTES = 0x4000;
const EMS_PAGES = 512;
const emsMap = fixedList(nullable(record({ handle: byte, page: integer(0, EMS_PAGES - 1) })), 4);
const emsAllocation = record({
  name: shape.text,
  pages: list(nullable(shape.bytes(EMS_PAGE_BYTES)), EMS_PAGES),
  savedMap: nullable(emsMap),
});

const RAM_BYTES = 0x100_0000;
const xmsBlock = shape.where(
  record({ address: count, size: count, locks: byte }),
  "it lies in memory",
  ({ address, size }) => address + size <= RAM_BYTES,
);

export const DRIVER_PARTS = {
  "bios.disks": storedFormat(record({ images: map(byte, savedDisk), swapped: byteList })),
  "bios.faults": storedFormat(record({ place: farPointer, tick: moment, retries: count })),

  mouse: storedFormat(record({ hooked: boolean, queue: list(mouseAction), lastReport: moment })),
  "mouse.driver": storedFormat(
    record({
      settings: mouseSettings,
      screen: record({ x: screenExtent, y: screenExtent }),
      buttons: integer(0, 7),
      enabled: boolean,
      inUse: boolean,
      inHandler: boolean,
      hand: nullable(point),
      partMickey: point,
      partPixel: point,
    }),
  ),
  "mouse.cursor": storedFormat(record({ covered: nullable(underCursor) })),
  "mouse.int10": hook,
  "mouse.int13": hook,
  "mouse.int33": hook,

  xms: storedFormat(
    record({ present: boolean, hmaTaken: boolean, globalA20: boolean, a20Count: count, umbs: list(word) }),
  ),
  "xms.blocks": storedFormat(record({ blocks: map(word, xmsBlock) })),
  "xms.int15": hook,
  "xms.int2f": hook,

  ems: storedFormat(
    record({ present: boolean, keyGiven: boolean, systemFunctionsEnabled: boolean, contextArea: farPointer }),
  ),
  "ems.pages": storedFormat(
    shape.where(
      record({ handles: map(byte, emsAllocation), map: emsMap }),
      "every page in the frame belongs to a handle",
      (ems) => ems.map.every((slot) => !slot || slot.page < (ems.handles.get(slot.handle)?.pages.length ?? 0)),
    ),
  ),

  ansi: storedFormat(
    record({
      phase: oneOf("text", "escape", "parameters"),
      quote: byte,
      parameters: byteList,
      used: boolean,
      attribute: byte,
      wraps: boolean,
      saved: record({ column: byte, row: byte }),
    }),
  ),
  "ansi.int2f": hook,
};
