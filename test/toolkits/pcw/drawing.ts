import test from "ava";
import { open, output, shown } from "./kit.js";

test("a window has a border, titles, and text that is cut or refused", async (t) => {
  const { kit, machine } = await open(t);
  kit.bordercolor(kit.WHITE, kit.BLUE);
  kit.titlecolor(kit.RED, kit.LIGHTGRAY + kit.BLINK);
  kit.setborder(kit.SINGLESIDES);
  const wnd = kit.wframe(1, 2, 6, 13, kit.BLUE, kit.LIGHTGRAY);
  kit.wtitle(wnd, kit.TOP, kit.LEFT, "L");
  kit.wtitle(wnd, kit.TOP, kit.RITE, "R");
  kit.wtitle(wnd, kit.BOTTOM, kit.MIDDLE, "MM");
  const results = [
    kit.wputs(wnd, 1, 7, "cut off"),
    kit.wprintf(wnd, 2, kit.CENTER, "%d%%", 100),
    kit.w_block_write(wnd, 3, 1, ["a", "b", "no room"]),
    kit.wputs(wnd, 0, 1, "above"),
    kit.w_chg_attr(wnd, 1, 9, kit.YELLOW, kit.RED, 3),
    kit.w_chg_attr(wnd, 1, 9, kit.YELLOW, kit.RED, 2),
  ];
  t.deepEqual(results, [1, 1, 0, 0, 0, 1]);
  t.deepEqual(shown(machine), [
    " ╒L════════R╕",
    " │      cut │",
    " │   100%   │",
    " │a         │",
    " │b         │",
    " ╘════MM════╛",
  ]);
  t.deepEqual([kit.getattr(1, 2), kit.getattr(1, 3), kit.getattr(2, 10), kit.getattr(2, 11)], [0x1f, 0xf4, 0x71, 0x4e]);
  kit.set_wnd_attr(wnd, kit.GREEN, kit.BLACK);
  kit.wscroll(wnd, 1, -2);
  t.deepEqual([shown(machine)[1], kit.getattr(5, 3)], [" │a         │", 0x02]);
  kit.wscroll(wnd, 0, 1);
  t.deepEqual(shown(machine).slice(0, 2), ["", " ╒L════════R╕"]);
  kit.clr_wnd(wnd, 1);
  t.is(shown(machine)[2], " │          │");
  kit.clr_wnd(wnd, 0);
  t.deepEqual(shown(machine), [""]);
});

test("windows rise when addressed, hide, move and pop in any order", async (t) => {
  const { kit, machine } = await open(t);
  kit.qputs(2, 1, 7, 0, "background");
  const [lower, upper] = [kit.wexplode(1, 1, 3, 5, 7, 0), kit.wframe(2, 4, 4, 8, 7, 0)];
  t.is(shown(machine)[1], "║  ╔═══╗nd");
  kit.wputs(lower, 1, 1, "low");
  t.is(shown(machine)[1], "║low║══╗nd");
  kit.whide(lower);
  t.deepEqual([shown(machine)[1], kit.wputs(lower, 1, 1, "x")], ["bac╔═══╗nd", 0]);
  kit.wndmove(lower, 30, 99);
  kit.wshow(lower);
  t.like(machine.screen.find("low"), { column: 76, row: 23 });
  t.deepEqual(
    [kit.wpop(upper), kit.wpop(lower), kit.wputs(lower, 1, 1, "stale"), kit.wframe(1, 1, 26, 5, 7, 0)],
    [0, 0, 0, 0],
  );
  const pushed = kit.wpush(1, 1, 25, 80);
  kit.vcls();
  t.deepEqual(shown(machine), [""]);
  kit.wpop(pushed);
  t.deepEqual(shown(machine), ["", "background"]);
});

test("quick writes", async (t) => {
  const { kit, machine } = await open(t);
  kit.qfill(1, 1, 4, 12, 7, 0, ".");
  kit.setborder(kit.SINGLEALL);
  kit.qbox(1, 1, 3, 3);
  kit.qputchar(2, 2, kit.YELLOW, kit.BLUE, "x");
  kit.qhchar(1, 4, 7, 0, "-", 3);
  kit.qvchar(2, 4, 7, 0, "|", 2);
  kit.qvputs(2, 5, 7, 0, "abc");
  kit.q_block_write(2, 7, 7, 0, ["one", "two"]);
  kit.qprintf(4, 7, 7, 0, "%02X\n", 10);
  kit.scroll(1, 11, 4, 12, 7, 0, 1);
  t.deepEqual(shown(machine), ["┌─┐---....", "│x│|a.one...", "└─┘|b.two...", "....c.0A◙..."]);
  t.deepEqual(
    [kit.getchr(2, 2), kit.getattr(2, 2), kit.getchr(0, 1), kit.qputs(26, 1, 7, 0, "x")],
    [0x78, 0x1e, -1, 0],
  );
  kit.qputs(10, kit.CENTER, 7, 0, "even");
  t.like(machine.screen.find("even"), { column: 38 });
  kit.set_cursor_pos(2, 2);
  t.deepEqual([kit.vgetchr(), kit.vgetattr()], [0x78, 0x1e]);
});

test("the cursor, pages and modes", async (t) => {
  const { kit, machine } = await open(t);
  const read = (call: (...outputs: { value: number }[]) => unknown, count: number) => {
    const outputs = Array.from({ length: count }, output);
    call(...outputs);
    return outputs.map(({ value }) => value);
  };
  t.is(kit.ispcwinit(), 0);
  kit.pcwinit(kit.NOEXIT);
  t.deepEqual(
    [kit.ispcwinit(), kit.getscrnseg(), kit.getpagesize(), kit._adaptor, kit.Vbump],
    [1, 0xb800, 4096, kit.VGA, 160],
  );
  kit.set_cursor_pos(12, 40);
  kit.set_cursor_size(2, 5);
  t.deepEqual(
    [read(kit.get_cursor_pos, 2), read(kit.get_cursor_size, 2), machine.screen.cursor],
    [[12, 40], [2, 5], { x: 39, y: 11 }],
  );
  kit.set_cursor_size(0, 0);
  t.is(machine.screen.cursor, undefined);
  t.deepEqual([kit.setpage(8), kit.setpage(1), kit.getpage()], [0, 1, 1]);
  kit.qputs(1, 1, 7, 0, "behind");
  t.deepEqual(shown(machine), [""]);
  kit.switchpage(1);
  t.deepEqual([shown(machine), read(kit.vgetmode, 3)], [["behind"], [80, 3, 1]]);
  kit.set_vga_scan_lines(kit.EGA350);
  kit.fload(0, 8);
  t.deepEqual(read(kit.chk_video_state, 2), [43, 80]);
  kit.vsetmode(0x13);
  t.deepEqual([kit.chk_video_state(output(), output()), kit.qputs(1, 1, 7, 0, "x")], [0, 0]);
});

test("a window stays on its own page", async (t) => {
  const { kit, machine } = await open(t);
  kit.setpage(1);
  const window = kit.wframe(1, 1, 3, 4, 7, 0);
  kit.setpage(0);
  kit.qputs(1, 1, 7, 0, "front");
  kit.wputs(window, 1, 1, "in");
  kit.wndmove(window, 1, 2);
  t.deepEqual([shown(machine), kit.getpage()], [["front"], 0]);
  kit.switchpage(1);
  t.is(shown(machine)[1], " ║in║");
  kit.wpop(window);
  t.deepEqual(shown(machine), [""]);
});

test("fonts and the palette", async (t) => {
  const { kit, machine } = await open(t);
  const font = new Uint8Array(16 * 256);
  t.deepEqual([kit.download_rom_font(8, font), kit.download_rom_font(kit.VGA16, font)], [0, 16]);
  kit.qputchar(1, 1, kit.RED, kit.BLACK, " ");
  t.is(kit.load_user_font(16, 0, 1, 0x20, font.subarray(0xdb * 16)), 1);
  const shade = () => machine.screen.pixel(2, 2).rgb;
  t.is(shade(), 0xaa0000);
  const table = kit.get_ega_palette(0);
  t.deepEqual([...machine.readMemory((table >>> 16) * 16 + (table & 0xffff), 8)], [0, 1, 2, 3, 4, 5, 20, 7]);
  kit.set_palette(kit.RED, 2);
  t.is(shade(), 0xaa0000);
  kit.load_ega_palette();
  t.is(shade(), 0x00aa00);
  kit.set_load_palette(kit.RED, 63);
  t.is(shade(), 0xffffff);
});
