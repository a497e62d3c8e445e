import { byte, int, record, word } from "realmode/host-calls";

export const RECT = record("RECT", { x_min: int, x_max: int, y_min: int, y_max: int });

export const WINDOW = record("WINDOW", {
  /** The host's number for it. */
  handle: word,
  pane: RECT,
  rows: int,
  cols: int,
  csr_x: int,
  csr_y: int,
  att: byte,
  bdr_att: byte,
});

export const EVENT = record("EVENT", {
  is_mouse: int,
  key: int,
  mod: int,
  m_x: int,
  m_y: int,
  m_count: int,
  m_button: int,
});
export const M_RESET = record("M_RESET", { exists: int, n_buttons: int });
export const M_LOC = record("M_LOC", { button_status: int, count: int, col: int, row: int });
export const M_MOVE = record("M_MOVE", { h_count: int, v_count: int });
