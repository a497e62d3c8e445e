import type { WriteStream } from "node:tty";
import type { VideoAdapter } from "../../vga/display.js";
import { graphicsPicture, textPicture, type Picture, type Size, type Tile } from "./picture.js";

const CSI = "\x1b[";
const PLAIN = `${CSI}0m`;
const HIDE_CURSOR = `${CSI}?25l`;
const SHOW_CURSOR = `${CSI}?25h`;
/** The alternate screen, without wrapping at the right edge. */
const ENTER = `${CSI}?1049h${CSI}?7l`;
const LEAVE = `${PLAIN}${CSI}?7h${SHOW_CURSOR}${CSI}?1049l`;
/** Reports of buttons, drags and all motion, in the SGR format. */
const MOUSE_MODES = [1000, 1002, 1003, 1006];
const HINT = "Ctrl+] quits";
/** For a terminal that does not know its size. */
const USUAL_SIZE: Size = { columns: 80, rows: 25 };
const FRAME_MS = 30;
const NORMAL_ATTRIBUTE = 0x07;

const moveTo = (column: number, row: number): string => `${CSI}${row + 1};${column + 1}H`;
const mouseModes = (suffix: "h" | "l"): string => MOUSE_MODES.map((mode) => `${CSI}?${mode}${suffix}`).join("");

function drawTiles(tiles: readonly Tile[]): string {
  return tiles
    .map(({ glyph, style }, at) => (style === tiles[at - 1]?.style ? glyph : `${CSI}0;${style}m${glyph}`))
    .join("");
}

/** Redraws each row from its first changed cell to its last. */
function drawChanges({ tiles, columns, rows }: Picture, before: readonly Tile[]): string {
  let text = "";
  for (let row = 0; row < rows; row++) {
    const line = tiles.slice(row * columns, (row + 1) * columns);
    const changed = ({ glyph, style }: Tile, column: number): boolean => {
      const old: Tile | undefined = before[row * columns + column];
      return glyph !== old?.glyph || style !== old.style;
    };
    const first = line.findIndex(changed);
    if (first >= 0) text += moveTo(first, row) + drawTiles(line.slice(first, line.findLastIndex(changed) + 1));
  }
  return text;
}

/** Shows a machine's monitor on the terminal's alternate screen, from the first frame that is due. */
export class FullScreen {
  /** What the terminal shows now. */
  picture: Picture | undefined;

  private entered = false;
  private reportsMouse = false;
  private paintedRevision = NaN;
  private paintedAt = performance.now();
  private checkedAt = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly video: VideoAdapter,
    private readonly terminal: WriteStream,
  ) {
    terminal.on("resize", this.resized);
  }

  /** Paints soon, if the picture has changed. Finding out has a cost, so it is done once a frame or `beforePause`. */
  refresh(beforePause: boolean): void {
    if (this.timer || (!beforePause && performance.now() < this.checkedAt + FRAME_MS)) return;
    this.checkedAt = performance.now();
    if (this.video.revision() === this.paintedRevision) return;
    this.timer = setTimeout(() => this.paint(), Math.max(0, this.paintedAt + FRAME_MS - performance.now()));
  }

  /** Until then, the mouse selects text as usual. */
  reportMouse(): void {
    if (this.reportsMouse) return;
    this.reportsMouse = true;
    this.terminal.write(mouseModes("h"));
  }

  /** Gives the terminal back as it was. */
  leave(): void {
    clearTimeout(this.timer);
    this.terminal.off("resize", this.resized);
    this.terminal.write((this.reportsMouse ? mouseModes("l") : "") + (this.entered ? LEAVE : ""));
  }

  /** Prints the text that is on the monitor as ordinary lines, since a program's last words are often there. */
  printText(): void {
    const screen = this.video.readText();
    if (!screen) return;
    const { tiles, columns, rows } = textPicture(screen, screen, this.terminal.getColorDepth());
    const lines = Array.from({ length: rows }, (_, row) => {
      const line = tiles.slice(row * columns, (row + 1) * columns).map((tile, column) => {
        const attribute = screen.cells[row * columns + column] >> 8;
        const blank = tile.glyph === " " && screen.styleOf(attribute).background === 0;
        return blank || attribute === NORMAL_ATTRIBUTE ? { ...tile, style: "0" } : tile;
      });
      return line.slice(0, line.findLastIndex(({ glyph, style }) => glyph !== " " || style !== "0") + 1);
    });
    const used = lines.slice(0, lines.findLastIndex((line) => line.length > 0) + 1);
    this.terminal.write(used.map((line) => `${drawTiles(line)}${PLAIN}\r\n`).join(""));
  }

  private readonly resized = (): void => {
    this.picture = undefined;
    this.paintedRevision = NaN;
    this.refresh(true);
  };

  private paint(): void {
    const { video, terminal } = this;
    this.timer = undefined;
    this.paintedAt = performance.now();
    this.paintedRevision = video.revision();
    const room = terminal.columns > 0 && terminal.rows > 0 ? terminal : USUAL_SIZE;
    const screen = video.readText();
    const depth = terminal.getColorDepth();
    const picture = screen ? textPicture(screen, room, depth) : graphicsPicture(video.render(), room, depth);

    let text = (this.entered ? "" : ENTER) + HIDE_CURSOR;
    const before = this.picture?.columns === picture.columns && this.picture.rows === picture.rows && this.picture;
    if (!before) text += `${PLAIN}${CSI}2J`;
    if (!before && room.rows > picture.rows) text += `${moveTo(0, picture.rows)}${CSI}2m${HINT}`;
    text += drawChanges(picture, before ? before.tiles : []);
    if (picture.cursor) text += moveTo(picture.cursor.column, picture.cursor.row) + SHOW_CURSOR;
    terminal.write(text);
    this.entered = true;
    this.picture = picture;
  }
}
