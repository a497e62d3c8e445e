import test from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import type { UltraWin } from "../../../src/ts-bindings/toolkits/ultrawin/index.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/ultrawin/toolkit.js";
import { pcOf } from "../../support/guest.js";
import { roll } from "../../support/pointer.js";
import { cBuilds, pascalBuild, sameScreenTests, toolkitTests } from "../../support/toolkits.js";

const tests = toolkitTests(toolkit);
const { open } = tests;
const shown = ({ screen }: Machine) => screen.text().trimEnd().split("\n");

function linked(kit: UltraWin, left: number, top: number, right: number, bottom: number, border: number = kit.SGL_BDR) {
  const window = kit.create("WINDOW");
  kit.wn_create(left, top, right, bottom, border, kit.WN_NORMAL, window);
  kit.link_window(window);
  return window;
}

test("a covered window takes output, and shows it when it is raised", async (t) => {
  const { kit, machine } = await open(t);
  const [lower, upper] = [linked(kit, 0, 0, 6, 2), linked(kit, 4, 1, 8, 3, kit.DBL_BDR)];
  kit.wn_st("hello", lower);
  t.deepEqual(shown(machine), ["┌─────┐", "│hel╔═══╗", "└───║   ║", "    ╚═══╝"]);
  t.deepEqual(
    [kit.cr_inwindow(4, 1) === upper, kit.cr_inwindow(0, 0) === lower, kit.cr_inwindow(20, 37)],
    [true, true, null],
  );
  t.is(kit.make_top_window(lower), 1);
  t.is(shown(machine)[1], "│hello│═╗");
  t.deepEqual([kit.unlink_window(lower), kit.unlink_window(lower), kit.make_top_window(lower)], [1, 0, 0]);
  t.deepEqual(shown(machine), ["", "    ╔═══╗", "    ║   ║", "    ╚═══╝"]);
  t.is(kit.link_window(lower), lower);
  kit.wn_destroy(lower);
  t.deepEqual([kit.link_window(lower), shown(machine)[0]], [null, ""]);
});

test("copies of one WINDOW are windows of their own", async (t) => {
  const { kit, machine } = await open(t);
  const scratch = kit.create("WINDOW");
  const copies = [0, 3].map((left) => {
    kit.wn_create(left, 0, left + 2, 1, kit.SGL_BDR, kit.WN_NORMAL, scratch);
    return structuredClone(scratch);
  });
  copies.forEach((copy) => kit.link_window(copy));
  t.deepEqual(shown(machine), ["┌─┐┌─┐", "└─┘└─┘"]);
  t.is(kit.cr_inwindow(0, 0), copies[0]);
});

test("Ctrl+Break does not hold up the keys behind it", async (t) => {
  const { kit, machine } = await open(t);
  for (const word of [0, 0x1e61]) pcOf(machine).bios.keyBuffer.put(word);
  t.is(await kit.get_key(), 0x61);
});

test("output wraps, scrolls and takes colours", async (t) => {
  const { kit, machine } = await open(t);
  const window = linked(kit, 0, 0, 6, 3);
  kit.wn_color(kit.YELLOW, kit.BLUE, window);
  kit.wn_bdr_color(kit.WHITE, kit.RED, window);
  kit.wn_name("N", window);
  kit.wn_printf(window, "gone\n%ld", 1234567);
  t.deepEqual(shown(machine), ["┌──N──┐", "│12345│", "│67   │", "└─────┘"]);
  t.deepEqual([machine.screen.cell(0, 0).attribute, machine.screen.cell(5, 2).attribute], [0x4f, 0x1e]);
  kit.wn_clear(window);
  kit.wn_plst(kit.CENTERED, 0, "abc", window);
  kit.mv_cs(4, 1, window);
  kit.wn_ch("!", window);
  t.deepEqual(shown(machine).slice(1, 3), ["│ abc │", "│    !│"]);
});

test("windows move, and are redrawn after something else has drawn", async (t) => {
  const { kit, machine } = await open(t);
  const [window, rectangle] = [linked(kit, 0, 0, 2, 2), kit.create("RECT")];
  kit.move_wn_right(5, window);
  kit.move_wn_down(3, window);
  kit.move_wn_left(4, window);
  kit.move_wn_up(9, window);
  kit.reset_all_masks();
  t.deepEqual([shown(machine), window.pane.x_min], [[" ┌─┐", " │ │", " └─┘"], 1]);
  const afterClearing = (redraw: () => void) => (pcOf(machine).videoBios.setMode(3), redraw(), shown(machine));
  kit.set_rect(rectangle, 2, 1, 3, 2);
  t.deepEqual(
    afterClearing(() => kit.refresh_row(2)),
    ["", "", " └─┘"],
  );
  t.deepEqual(
    afterClearing(() => kit.refresh_column(1)),
    [" ┌", " │", " └"],
  );
  t.deepEqual(
    afterClearing(() => kit.redisplay_rect(rectangle)),
    ["", "   │", "  ─┘"],
  );
  t.deepEqual(afterClearing(kit.refresh_desktop), [" ┌─┐", " │ │", " └─┘"]);
});

test("the video mode", async (t) => {
  const { kit, machine } = await open(t);
  kit.init_video(80, 50);
  t.deepEqual([kit.V_cols, kit.V_rows], [80, 50]);
  kit.force_video(1, 40, 25);
  t.deepEqual([kit.V_cols, kit.V_rows], [40, 25]);
  kit.end_video();
  t.like(machine.screen.mode, { number: 3, rows: 25 });
});

test("keys pass the key function, and waits call the idle function", async (t) => {
  const { kit, machine } = await open(t);
  let idleCalls = 0;
  kit.set_idle_func(() => idleCalls++);
  kit.set_key_func((key) => Number(key === kit.KEY_F1));
  await machine.keyboard.press("F1", "Up", "x");
  t.deepEqual(
    [kit.check_key(), kit.check_key(), kit.check_key(), await kit.get_key()],
    [0, kit.KEY_UP, kit.KEY_UP, kit.KEY_UP],
  );
  t.deepEqual(
    [kit.event_pending(), kit.Event.key, kit.Event.is_mouse, kit.event_pending(), idleCalls],
    [1, 0x78, 0, 0, 0],
  );
  const start = machine.time;
  await kit.wait_ticks(9);
  t.is(Math.round(machine.time - start), 494);
  t.true(idleCalls > 200);
});

test("the mouse", async (t) => {
  const { kit, machine } = await open(t);
  const [place, motion, reset] = [kit.create("M_LOC"), kit.create("M_MOVE"), kit.create("M_RESET")];
  const inverted = () => machine.screen.cell(2, 1).attribute !== 7;
  kit.m_reset(reset);
  kit.init_mouse();
  t.deepEqual([reset.exists, kit.Mouse_exists], [1, 1]);
  await Promise.all([kit.wait_event(), machine.mouse.click({ x: 7, y: 9 }, { button: "right" })]);
  t.like(kit.Event, { is_mouse: 1, m_x: 7, m_y: 9, m_count: 1, m_button: kit.RB });
  await machine.mouse.drag({ x: 1, y: 2 }, { x: 3, y: 4 });
  kit.m_pressed(kit.LB, place);
  t.like(place, { count: 1, col: 1, row: 2 });
  kit.m_released(kit.LB, place);
  t.like(place, { count: 1, col: 3, row: 4 });
  kit.m_colrange(70, kit.V_cols);
  kit.m_rowrange(0, 5);
  kit.m_moveto(100, 100);
  kit.m_pos(place);
  t.like(place, { col: 79, row: 5 });
  kit.init_mouse();
  kit.m_ratio(2, 4);
  kit.m_moveto(0, 0);
  await roll(machine, 4, 4);
  kit.m_motion(motion);
  t.deepEqual(motion, { h_count: 4, v_count: 4 });
  t.deepEqual(
    [kit.m_show, kit.m_hide, kit.m_show, kit.end_mouse].map((call) => (call(), inverted())),
    [true, false, true, false],
  );
});

test("the light pen", async (t) => {
  // mov ah, 4; int 10h; mov al, ah; mov ah, 4Ch; int 21h
  const files = { "PEN.COM": Uint8Array.of(0xb4, 4, 0xcd, 0x10, 0x88, 0xe0, 0xb4, 0x4c, 0xcd, 0x21) };
  const { kit, machine } = await open(t, { files });
  await machine.mouse.down({ button: "right" });
  await machine.mouse.down();
  kit.m_lpen_off();
  t.is((await machine.exec("PEN")).exitCode, 0);
  kit.m_lpen_on();
  t.is((await machine.exec("PEN")).exitCode, 1);
});

const C = `#include "uw.h"
WINDOW first, second;
int idled;
int idle(void) { if (!idled++) wn_st("idle ", &first); return 0; }
main() {
  init_mouse();
  wn_create(2, 2, 30, 8, SGL_BDR, WN_NORMAL, &first);
  wn_create(20, 5, 50, 12, DBL_BDR, WN_NORMAL, &second);
  link_window(&first);
  link_window(&second);
  set_idle_func(idle);
  wait_event();
  make_top_window(cr_inwindow(Event.m_x, Event.m_y));
  wn_st("clicked", &first);
}`;
const PASCAL = `uses UltraWin;
var
  First, Second: WINDOW;
  Idled: Boolean;
{$F+}
function Idle: Integer;
begin
  if not Idled then wn_st('idle ', First);
  Idled := True;
  Idle := 0
end;
begin
  init_mouse;
  wn_create(2, 2, 30, 8, SGL_BDR, WN_NORMAL, First);
  wn_create(20, 5, 50, 12, DBL_BDR, WN_NORMAL, Second);
  link_window(First);
  link_window(Second);
  set_idle_func(Idle);
  wait_event;
  make_top_window(WINDOW(cr_inwindow(Event.m_x, Event.m_y)^));
  wn_st('clicked', First)
end.`;

const act = (machine: Machine) => machine.mouse.click({ x: 4, y: 4 });

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  kit.init_mouse();
  const first = linked(kit, 2, 2, 30, 8);
  linked(kit, 20, 5, 50, 12, kit.DBL_BDR);
  kit.wn_st("idle ", first);
  await Promise.all([kit.wait_event(), act(machine)]);
  kit.make_top_window(kit.cr_inwindow(kit.Event.m_x, kit.Event.m_y));
  kit.wn_st("clicked", first);
});

test("end_mouse also ends what m_reset began", async (t) => {
  const { kit, machine } = await open(t);
  kit.m_reset(kit.create("M_RESET"));
  kit.m_show();
  t.true(pcOf(machine).mouse.cursorVisible);
  kit.end_mouse();
  t.false(pcOf(machine).mouse.cursorVisible);
});
