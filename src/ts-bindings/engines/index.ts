// `realmode/engines`: the text screen, menus, pointer, raster graphics and sound that toolkits are dialects of.
export {
  area,
  areaAt,
  areaShape,
  between,
  contains,
  heightOf,
  inset,
  intersection,
  isEmpty,
  moved,
  widthOf,
  type Area,
} from "./area.js";
export { BLINK, TEXT_COLOURS } from "./colours.js";
export { loadFile, onFile, saveFile } from "./guest-files.js";
export { Key, Keyboard, keyCode } from "./keyboard.js";
export { beginLine, editedLineShape, editLine, type EditedLine } from "./line-editor.js";
export {
  beginMenu,
  itemAt,
  menuKey,
  menuPointer,
  openMenuShape,
  type MenuOutcome,
  type OpenMenu,
} from "./menu-loop.js";
export { pointerShape } from "./pointer-shapes.js";
export {
  Pointer,
  pointerStatusShape,
  pointShape,
  UNITS_PER_CELL,
  type ButtonHistory,
  type Point,
  type PointerStatus,
} from "./pointer.js";
export { Canvas, RasterOperation } from "./raster/canvas.js";
export { circle, drawRound, ellipse } from "./raster/ellipses.js";
export { fadePalette, waitForRetrace } from "./raster/fades.js";
export { floodFill } from "./raster/flood-fill.js";
export { boundsOf, guestBitmap } from "./raster/guest-bitmap.js";
export { enterHerculesGraphics, hasHercules, herculesSurface, showHerculesPage } from "./raster/hercules.js";
export { imitateHercules } from "./raster/imitated-hercules.js";
export { drawLine, traceLine, type Line, type LineRounding } from "./raster/lines.js";
export { MemorySurface, SCREEN_HEIGHT, SCREEN_SIZE, SCREEN_WIDTH, VIDEO_PAGE } from "./raster/memory-surface.js";
export { bezierPoint, convexSpans, polygonSpans, shadeConvex, type Span, type Vertex } from "./raster/polygons.js";
export { ROM_GLYPH_SIZE, romGlyph } from "./raster/rom-font.js";
export { beginSong, CmfPlayer, songShape, type Song } from "./sound/cmf-player.js";
export { FmChip } from "./sound/fm-chip.js";
export { unlessDamaged, type GuestFile } from "./sound/guest-file.js";
export { VocPlayer, voiceState, voiceStateShape, type VoiceState } from "./sound/voc-player.js";
export { SECONDS_PER_TIMER_TICK, Speaker } from "./speaker.js";
export {
  attributeOf,
  BLANK,
  Border,
  bytesOfPatch,
  cell,
  framePieces,
  HIDDEN_CURSOR,
  patchOfBytes,
  patchShape,
  TextScreen,
  type Patch,
} from "./text-screen.js";
export { stackedWindowFields, WindowStack, type StackedWindow } from "./window-stack.js";
