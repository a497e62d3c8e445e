import { byte, callback, fixedText, int, variable, word } from "realmode/host-calls";

export const MONOCHROME_MODE = 7;
export const MONOCHROME_SEGMENT = 0xb000;
export const MONOCHROME_CURSOR = 0x0c0d;
export const NORMAL_ATTRIBUTE = 7;
/** What `CErrType` and `CErrDrive` hold until there is a critical error. */
export const NO_DEVICE = -1;

export const keyReader = callback("KeyReader", [], int);

export const videoVariables = {
  VioMode: variable("The video mode. Nothing is drawn unless it is 0 to 3, or 7.", word, MONOCHROME_MODE),
  VioPage: variable("The page that is drawn on.", word),
  VioCols: variable("The columns of the screen.", word, 80),
  VioCursor: variable("The cursor's first line in the high byte, and its last in the low.", word, MONOCHROME_CURSOR),
  VioBaseSeg: variable("The segment that is drawn in. A program may point it at a buffer.", word, MONOCHROME_SEGMENT),
  InsMode: variable("Whether typing in `EditSt` inserts.", word),
  WindMin: variable("The window's top row in the high byte and its left column in the low, counted from 0.", word),
  WindMax: variable("The window's bottom row in the high byte and its right column in the low.", word, 0x4f18),
  TextAttr: variable("The attribute that `WriteSt` and `WriteStln` draw with.", byte, NORMAL_ATTRIBUTE),
  // PCW has a variable of this name too, and a program may use both libraries.
  CheckSnow: { ...variable("Asks for drawing without snow, which changes nothing here.", byte), replaceable: true },
};

export const diskVariables = {
  DosErrNo: variable("The last error of a disk routine. Of those that succeed, only a search clears it.", int),
  CErrCode: variable("The last critical error, from 13h up, once `SetInt24` has been called.", int),
  CErrType: variable("0 if a disk had the critical error, and 1 if another device had.", int, NO_DEVICE),
  CErrDrive: variable("The drive that had the critical error, with 0 for A:.", int, NO_DEVICE),
  CErrDevice: variable("The name of the device that had the critical error.", fixedText(9)),
};

export const mouseVariables = {
  NEvents: variable("The number of mouse events in the queue.", int),
  MTextMode: variable("1 for mouse positions in cells, 0 for the driver's pixels. Both count from 1.", int, 1),
};

export const variables = {
  ...mouseVariables,
  ...videoVariables,
  ...diskVariables,
  /** The program's own `GetKey`, if it has one. */
  key_reader: { ...variable("", keyReader), hidden: true, pointsAt: "GetKey" },
};
