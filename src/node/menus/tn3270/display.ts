// A PC as the 3270's display. CM Mouse then has its usual screen, keyboard and mouse, and only its host is different.
import { residentOn } from "../../../mouse-menus/cmmouse/resident.js";
import { engineOf } from "../../../mouse-menus/engine.js";
import type { Pc } from "../../../pc/pc.js";
import { BLANK, type TextScreen } from "../../../ts-bindings/engines/text-screen.js";
import type { LaunchOptions } from "../../launch.js";
import { describeAddress } from "./address.js";
import { meaningOf } from "./keys.js";
import type { Terminal3270 } from "./terminal.js";

/** Waits for keys for ever, as `again: mov ah, 10h; int 16h; jmp again`. None reaches it. */
const IDLE_PROGRAM = Uint8Array.of(0xb4, 0x10, 0xcd, 0x16, 0xeb, 0xfa);

/** How to launch the PC. The files that REXX finds on its drive C: are those of the transfer folder. */
export function displayMachine(transferFolder: string | undefined): Pick<LaunchOptions, "drives" | "exec"> {
  const drives = { D: { "IDLE.COM": IDLE_PROGRAM } };
  return { drives: transferFolder === undefined ? drives : { C: transferFolder, ...drives }, exec: "D:\\IDLE" };
}

/** By model, the height of a cell at which 400 scan lines hold its rows and a status line. */
const CELL_HEIGHTS: Readonly<Record<number, number | undefined>> = { 3: 12, 4: 9 };
const SMALL_FONT_HEIGHT = 8;
const PLAIN = 0x07;
const STATUS = 0x70;
const INTERRUPTING_WORDS = ["reset", "attn", "sysreq"];

function makeRoom({ videoBios: { fonts } }: Pc, model: number): void {
  const height = CELL_HEIGHTS[model];
  if (!height) return;
  const small = fonts.rom(SMALL_FONT_HEIGHT);
  const glyphs = Uint8Array.from({ length: (small.length / SMALL_FONT_HEIGHT) * height }, (_, at) => {
    const [glyph, line] = [Math.floor(at / height), at % height];
    return line < SMALL_FONT_HEIGHT ? small[glyph * SMALL_FONT_HEIGHT + line] : 0;
  });
  fonts.load(glyphs, height);
  fonts.setCellHeight(height);
}

function statusLine({ address, locked, refused, cursor }: Terminal3270, width: number): string {
  const state = locked ? "X SYSTEM" : refused ? "X That key cannot go here" : "";
  const place = `${describeAddress(address)}  ${cursor.y + 1},${cursor.x + 1} `;
  return ` ${state}`.padEnd(width - place.length) + place;
}

function draw(screen: TextScreen, terminal: Terminal3270): void {
  screen.fill(screen.whole, BLANK, PLAIN);
  for (const [row, cells] of terminal.cells.entries()) {
    for (const [column, { character, attribute }] of cells.entries()) screen.write(column, row, character, attribute);
  }
  screen.write(0, screen.rows - 1, statusLine(terminal, screen.columns), STATUS);
  screen.moveCursor(terminal.cursor.x, terminal.cursor.y);
}

/** Makes the terminal CM Mouse's session A, in place of the PC's own program. The run fails when the session ends. */
export function attachTerminal(pc: Pc, terminal: Terminal3270, model: number): void {
  const engine = engineOf(pc);
  const { desk, state } = residentOn(pc);
  desk.terminals.set(state.session, terminal);
  makeRoom(pc, model);

  engine.keyForApplication.listen((key) => {
    const meaning = meaningOf(key);
    if ("text" in meaning) terminal.type(meaning.text);
    else if (INTERRUPTING_WORDS.includes(meaning.word)) terminal.interrupt(meaning.word);
    else terminal.press(meaning.word);
    pc.board.standStillFor(Promise.resolve(terminal.advance()));
  });

  let shown: { cells: unknown; status: string } | undefined;
  const refresh = (): void => {
    const status = statusLine(terminal, 0);
    if (terminal.cells === shown?.cells && status === shown.status) return;
    shown = { cells: terminal.cells, status };
    engine.repaint((screen) => draw(screen, terminal));
  };
  terminal.changed.listen(refresh);
  refresh();

  pc.runner.throttles.add(() => {
    if (terminal.failure) pc.runner.fail(terminal.failure);
    // A machine that only waits for a key dozes, and would be late in showing the host's answer.
    if (!terminal.ready) pc.inputDemand.forgetRequests();
    return undefined;
  });
  pc.afterClose.push(() => terminal.close());
}
