import { BLANK, HIDDEN_CURSOR, type TextScreen } from "realmode/engines";
import { address, Bda, bytes, char, int, ref, word, type RomFontHeight } from "realmode/host-calls";
import { EXITS } from "./constants.js";
import { PALETTE_SIZE, PLAIN, procedure, routine, type Pcw } from "./context.js";

const FONT_HEIGHTS: readonly RomFontHeight[] = [8, 14, 16];
const GLYPHS = 256;
const TALLEST_GLYPH = 32;
const BORDER_REGISTER = 0x11;
const COLOURS = 16;
/** The bits of the BIOS's video flags for 200, 350 and 400 lines. */
const SCAN_LINE_FLAGS = [0x80, 0x00, 0x10];
const SCAN_LINE_MASK = 0x90;

const output = ref(int);
const entry = [int("palette_register"), int("color")] as const;

function isVga({ card }: TextScreen): boolean {
  return card.kind === "vga";
}

function setMode({ screen, state }: Pcw, mode: number): void {
  screen.bios.setMode(mode);
  state.page = screen.bios.activePage;
}

function registerOf(index: number): number {
  return index < COLOURS ? index : BORDER_REGISTER;
}

export function readPalette({ screen, session }: Pcw): void {
  const { palette } = screen.bios;
  session.globals.palette_table = Array.from({ length: PALETTE_SIZE }, (_, index) =>
    palette.getRegister(registerOf(index)),
  );
}

function loadPalette({ screen, session }: Pcw): void {
  session.globals.palette_table.forEach((colour, index) => screen.bios.palette.setRegister(registerOf(index), colour));
}

function setPalette({ session }: Pcw, register: number, colour: number): void {
  if (register >= 0 && register < COLOURS) session.globals.palette_table[register] = colour & 0x3f;
}

function underCursor({ screen }: Pcw): number {
  return screen.read(screen.cursor.column, screen.cursor.row);
}

export const videoRoutines = {
  pcwinit: procedure(
    "Starts the library. With `NOEXIT`, windows stay on the screen at the end.",
    [int("action")],
    (pcw, { action }) => {
      pcw.state.autoExit = action !== EXITS.NOEXIT;
      pcw.ready();
    },
  ),
  ispcwinit: routine("Whether the library has been started.", [], int, ({ state }) => Number(state.initialised)),
  chk_video_state: routine(
    "Gives the screen's size; 0 in a graphics mode.",
    [output("max_rows"), output("max_cols")],
    int,
    (pcw, given) => {
      ({ rows: given.max_rows.value, columns: given.max_cols.value } = pcw.screen);
      return Number(pcw.ready());
    },
  ),
  getscrnseg: routine("The segment of video memory.", [], word, ({ screen }) => screen.bios.mode.segment),
  getpage: routine("The page that is drawn on.", [], int, ({ state }) => state.page),
  getpagesize: routine("The bytes in a page.", [], int, ({ session }) => session.memory.read16(Bda.PageSize)),
  setpage: routine("Chooses the page to draw on; 0 if there is none such.", [int("page")], int, (pcw, { page }) => {
    if (!pcw.ready() || page < 0 || page >= pcw.screen.bios.mode.pages) return 0;
    pcw.state.page = page;
    return 1;
  }),
  switchpage: procedure("Shows a page.", [int("videopage")], ({ screen: { bios } }, { videopage }) => {
    if (videopage >= 0 && videopage < bios.mode.pages) bios.activePage = videopage;
  }),
  get_cursor_size: procedure(
    "Reads the cursor's first and last lines.",
    [output("tline"), output("bline")],
    ({ screen }, { tline, bline }) => {
      tline.value = screen.bios.cursorShape >> 8;
      bline.value = screen.bios.cursorShape & 0xff;
    },
  ),
  set_cursor_size: procedure(
    "Sets the cursor's first and last lines. 0 and 0 hide it.",
    [int("tline"), int("bline")],
    ({ screen }, { tline, bline }) => {
      screen.bios.cursorShape = ((tline & 0xff) << 8) | (bline & 0xff) || HIDDEN_CURSOR;
    },
  ),
  get_cursor_pos: procedure(
    "Reads the cursor's position.",
    [output("row"), output("col")],
    ({ screen }, { row, col }) => {
      row.value = screen.cursor.row + 1;
      col.value = screen.cursor.column + 1;
    },
  ),
  set_cursor_pos: procedure("Moves the cursor.", [int("row"), int("col")], (pcw, { row, col }) =>
    pcw.screen.moveCursor(col - 1, row - 1),
  ),
  vcls: procedure("Clears the screen to grey on black, and sends the cursor home.", [], (pcw) => {
    pcw.screen.fill(pcw.screen.whole, BLANK, pcw.ready() ? PLAIN : 0);
    pcw.screen.moveCursor(0, 0);
  }),
  vgetmode: procedure(
    "Reads the columns, the mode and the page that is shown.",
    [output("cols"), output("mode"), output("activepage")],
    ({ screen: { bios } }, { cols, mode, activepage }) => {
      [cols.value, mode.value, activepage.value] = [bios.columns, bios.mode.number, bios.activePage];
    },
  ),
  vsetmode: procedure("Sets a video mode.", [int("mode")], (pcw, { mode }) => setMode(pcw, mode)),
  vgetattr: routine("The attribute under the cursor.", [], int, (pcw) => underCursor(pcw) >> 8),
  vgetchr: routine("The character under the cursor.", [], int, (pcw) => underCursor(pcw) & 0xff),
  set_vga_scan_lines: procedure(
    "Sets the mode afresh with `CGA200`, `EGA350` or `VGA400` lines.",
    [int("arg")],
    (pcw, { arg }) => {
      const { memory } = pcw.session;
      if (!(arg in SCAN_LINE_FLAGS) || !isVga(pcw.screen)) return;
      memory.write8(Bda.VideoFlags, (memory.read8(Bda.VideoFlags) & ~SCAN_LINE_MASK) | SCAN_LINE_FLAGS[arg]);
      setMode(pcw, pcw.screen.bios.mode.number);
    },
  ),
  fload: procedure(
    "Loads the ROM font of 8, 14 or 16 lines, and fits the rows to it.",
    [int("block"), int("font")],
    (pcw, { block, font }) => {
      const { fonts } = pcw.screen.bios;
      const height = FONT_HEIGHTS.find((own) => own === font);
      if (!height || !pcw.ready() || !isVga(pcw.screen)) return;
      fonts.load(fonts.rom(height), height, 0, block & 7);
      fonts.setCellHeight(height);
    },
  ),
  download_rom_font: routine(
    "Copies the `EGA14` or `VGA16` font, and gives its height or 0.",
    [int("font"), bytes(char)("buffer")],
    int,
    ({ screen }, { font, buffer }) => {
      const { bios } = screen;
      if ((font !== 14 && font !== 16) || !isVga(screen)) return 0;
      buffer.write(0, bios.fonts.rom(font));
      return font;
    },
  ),
  load_user_font: routine(
    "Loads `nchrs` glyphs of `bpc` lines, from character `fchr` on.",
    [int("bpc"), int("blk"), int("nchrs"), int("fchr"), bytes(char)("buffer")],
    int,
    (pcw, { bpc, blk, nchrs, fchr, buffer }) => {
      const fits = bpc > 0 && bpc <= TALLEST_GLYPH && nchrs > 0 && fchr >= 0 && fchr + nchrs <= GLYPHS;
      if (!fits || !pcw.ready() || !isVga(pcw.screen)) return 0;
      pcw.screen.bios.fonts.load(buffer.read(0, bpc * nchrs), bpc, fchr, blk & 7);
      return 1;
    },
  ),
  get_ega_palette: routine(
    "Copies the 16 palette registers and the border to a table, and points to it.",
    [int("mode")],
    address(char),
    (pcw) => {
      if (!isVga(pcw.screen)) return 0;
      readPalette(pcw);
      return pcw.session.addressOf("palette_table");
    },
  ),
  set_palette: procedure(
    "Changes one colour in the table of `get_ega_palette`.",
    entry,
    (pcw, { palette_register, color }) => setPalette(pcw, palette_register, color),
  ),
  load_ega_palette: procedure("Loads the table of `get_ega_palette` into the card.", [], loadPalette),
  set_load_palette: procedure(
    "Changes one colour in the table of `get_ega_palette`, and loads the table into the card.",
    entry,
    (pcw, { palette_register, color }) => {
      setPalette(pcw, palette_register, color);
      loadPalette(pcw);
    },
  ),
};
