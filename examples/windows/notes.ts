// Sticky notes on UltraWin. Click a note to raise it and again to tick a line; right-click to move it there.
import type { Machine } from "realmode";
import { open } from "realmode/toolkits/ultrawin";

const WIDTH = 28;
const NOTES = [
  { title: " Shopping ", colour: "BROWN", lines: ["Diskettes", "Printer ribbon", "Mouse mat"] },
  { title: " Work ", colour: "CYAN", lines: ["Relink the menu", "Test the mouse", "Write the manual"] },
  { title: " Games ", colour: "GREEN", lines: ["Finish level 9", "Map the dungeon", "Beat the high score"] },
] as const;

export async function runNotes(machine: Machine): Promise<void> {
  const uw = await open(machine);
  uw.init_video(80, 25);
  uw.init_mouse();
  const desktop = uw.create("WINDOW");
  uw.wn_create(0, 0, 79, 24, uw.NO_BDR, uw.WN_NORMAL, desktop);
  uw.wn_color(uw.LIGHTGRAY, uw.BLUE, desktop);
  uw.wn_plst(uw.CENTERED, 24, "Left: raise or tick   Right: move here   Esc: quit", desktop);
  uw.link_window(desktop);

  const notes = NOTES.map(({ title, colour, lines }, index) => {
    const window = uw.create("WINDOW");
    const [left, top] = [8 + 18 * index, 3 + 5 * index];
    const ticked = lines.map(() => false);
    const drawLine = (line: number): void => {
      uw.mv_cs(1, line + 1, window);
      uw.wn_printf(window, "[%c] %s", ticked[line] ? "x" : " ", lines[line]);
    };
    uw.wn_create(left, top, left + WIDTH, top + lines.length + 3, uw.DBL_BDR, uw.WN_NORMAL, window);
    uw.wn_color(uw.BLACK, uw[colour], window);
    uw.wn_bdr_color(uw.WHITE, uw[colour], window);
    uw.wn_name(title, window);
    lines.forEach((_, line) => drawLine(line));
    uw.link_window(window);
    return { window, ticked, drawLine };
  });
  uw.m_show();

  let top = notes[notes.length - 1];
  for (await uw.wait_event(); uw.Event.key !== uw.KEY_ESC; await uw.wait_event()) {
    const { is_mouse, m_button, m_x, m_y } = uw.Event;
    if (!is_mouse) continue;
    const under = notes.find(({ window }) => window === uw.cr_inwindow(m_x, m_y));
    const { x_min, y_min } = top.window.pane;
    const line = m_y - y_min - 2;
    if (m_button === uw.RB) {
      uw.move_wn_right(m_x - x_min, top.window);
      uw.move_wn_down(m_y - y_min, top.window);
    } else if (under === top && line in top.ticked) {
      top.ticked[line] = !top.ticked[line];
      top.drawLine(line);
    } else if (under) {
      uw.make_top_window((top = under).window);
    }
  }
  uw.end_mouse();
}
