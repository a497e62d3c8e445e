// Everything that a toolkit is declared with.
export { declarations, WAIT, type Wait } from "./host/routine.js";
export type { Arguments, Parameters, Routine, RoutineKind, WaitingBody } from "./host/routine.js";
export { CHAIN, defineToolkit, type AnyToolkit, type PartialUnit, type SdkText, type Toolkit } from "./host/toolkit.js";
export { variable, type Variable } from "./host/variables.js";
export * from "./types/index.js";
export { RealmodeError } from "../base/errors.js";

// What it stores in a snapshot.
export * as shape from "../base/stored/shape.js";
export type { ToolkitMigration } from "./host/toolkit.js";
export type { Shape, Stored } from "../base/stored/shape.js";

// What a session offers.
export type { PixelSurface, RomFontHeight, VideoMode, VideoServices } from "../bios/video/api.js";
export type { MouseReport } from "../mouse/api.js";
export type * from "./host/session/capabilities.js";
export type { Devices } from "./host/session/devices.js";
export type { DosServices } from "./host/session/dos.js";
export type { Session } from "./host/session/session.js";

// Calls into the guest.
export {
  Access,
  attempt,
  DeviceInfo,
  DosCallError,
  driveLetter,
  driveNumber,
  errorOf,
  Handle,
  SeekFrom,
} from "../dos/calls.js";
export { callFar, callInterrupt, type GuestTask, type RegisterInputs } from "../services/tasks.js";

// Addresses, characters and numbers.
export { cp437Byte, cp437Character, decodeCp437, encodeCp437 } from "../base/cp437.js";
export { clamp, hex, signed16, signed8 } from "../base/numbers.js";
export {
  farPointer,
  linear,
  linearOf,
  offsetOf,
  PARAGRAPH_SIZE,
  SEGMENT_SIZE,
  segmentOf,
  type FarPointer,
} from "../bus/address.js";

// The numbers of the BIOS, DOS and the chips.
export { Bda, HeldKey, KeyboardMode, ShiftFlag, WARM_BOOT } from "../bios/data-area.js";
export { VideoFlag } from "../bios/video/data.js";
export { Flag } from "../cpu/cpu.js";
export { Irq, PicPort } from "../devices/pic.js";
export { PIT_HERTZ } from "../devices/pit.js";
export { Attribute } from "../drives/drive.js";
export { MouseButton, MouseCondition } from "../mouse/api.js";
