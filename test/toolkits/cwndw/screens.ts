// The expected colours, places and layouts are those that the original library gave.
import test from "ava";
import { pcOf } from "../../support/guest.js";
import { colourAt, field, open, row } from "./kit.js";

test("windows stack, take their colours in turn, and give back what they covered", async (t) => {
  const { kit, machine } = await open(t);
  t.regex(row(machine, 1), /^Memory = \d\d% {4}6\/ 1\/94 {15}Title {14}Disk =...%$/);
  kit.display("under", 5, 4, kit.high);
  t.is(kit.set_wndw(2, kit.left, kit.low, 1), 0);
  t.is(kit.mk_wndw(5, 5, 8, 16, "Top"), 1);
  t.like(kit.WINDOW[kit.W_NUM], { X: 5, Y: 5, H: 3, W: 11 });
  const colours = [0, 1, 2, 3, 4, 5, 6, 7].map((atb) => (kit.display("x", 1, 1, atb), colourAt(machine, 6, 6)));
  t.deepEqual(colours, [0x17, 0x1f, 0x71, 0x9f, 0x11, 0x43, 0x4b, 0x34]);
  kit.display("abcdefghijklm", 1, 3, kit.low);
  t.deepEqual(
    [5, 6, 7].map((number) => row(machine, number)),
    ["    ╔═══Top════╗", "   u║x abcdefgh║", "    ║  ijklm   ║"],
  );
  t.like(kit._CURSOR, { X: 2, Y: 8 });
  t.is(kit.flt_wndw(1, 6, "F"), 2);
  t.is(row(machine, 8), "    ╚════┌F─────┐");
  t.is(kit.dispwndw(0, "hidden", 5, 1, kit.low), -1);
  t.is(kit.dispwndw(0, "seen", 1, 1, kit.low), 0);
  t.deepEqual([kit.rm_wndw(), kit.rm_wndw(), kit.rm_wndw()], [2, 1, -1]);
  t.deepEqual([row(machine, 2), row(machine, 6)], ["seen", "   under"]);
  t.is(kit.mk_wndw(5, 5, 26, 20, ""), -4);
});

test("the cursor wraps, and a window scrolls below its heading", async (t) => {
  const { kit, machine } = await open(t);
  kit.mk_wndw(5, 5, 10, 16, "");
  kit.set_crsr(2, 25);
  t.deepEqual(machine.screen.cursor, { x: 9, y: 8 });
  for (const line of [1, 2, 3, 4]) kit.display(`l${line}`, line, 1, kit.low);
  kit.scroll(2, 1);
  t.deepEqual(
    [6, 7, 8].map((number) => row(machine, number).slice(5, 7)),
    ["l1", "l4", "  "],
  );
  kit.set_clr(3, kit.high);
  kit.scrn_map("mark", 6, 3);
  t.deepEqual([row(machine, 6), colourAt(machine, 6, 3)], ["  mark1        ║", 0x4b]);
  kit.box_scrn();
  t.is(row(machine, 6), "  ma║k1        ║");
  kit.clr_wndw();
  t.is(row(machine, 6), "  ma║          ║");
});

test("a monochrome screen has its own attributes", async (t) => {
  const { kit, machine } = await open(t, { video: "hercules" });
  const colours = [0, 1, 2, 3, 4, 5, 6, 7].map((atb) => (kit.display("x", 1, 1, atb), colourAt(machine, 2, 1)));
  t.deepEqual(colours, [0x07, 0x0f, 0x70, 0x8f, 0x00, 0x01, 0x09, 0x78]);
});

test("the status lines follow the keys, the date format and the end", async (t) => {
  const { kit, machine } = await open(t);
  kit.set_keys(3, kit.SEARCH, kit.MOVE, kit.CRS_UP);
  kit.unset_keys(1, kit.MOVE);
  t.deepEqual([...kit.KEYMATCH], [0x20, 0, 0, 0, 0x400, 0, 0, 0]);
  kit.KEY_DISPLAY[0] = "Find";
  kit.dispkeys();
  t.regex(row(machine, 25), /^Alt\+XQuit F1HelpF2UndoF3FindF10Exit ↑ +Insert$/);
  kit.clr_keys();
  t.is(kit.lastline("mine", 1, kit.low), -1);
  kit.BOT_LINE = 0;
  t.is(kit.lastline("mine", 1, kit.low), 1);
  t.regex(row(machine, 25), /^mineXQuit F1HelpF2UndoF10Exit +Insert$/);
  kit.D_FORMAT = "I".charCodeAt(0);
  await kit.top_spot(4);
  t.regex(row(machine, 1), /94\/ 6\/ 1/);
  await kit.goodbye(7);
  t.regex(row(machine, 25), /^FATAL ERROR - Record this code - #0007/);
  t.throws(() => kit.set_keys(2, kit.ESC), { message: /set_keys: count must be 1/ });
});

test("messages wait for Esc, an answer or their time", async (t) => {
  const { kit, machine, answered } = await open(t);
  t.is(await answered(kit.err_wndw("Oh", 123, -3), "{until The error code is 123}x{until Press ESC}{Esc}"), -3);
  t.is(await answered(kit.disp_err("Wrong", 1), "{until Wrong}{Esc}"), 0);
  t.is(await answered(kit.disp_msg("Note", 0), "{until Note}{Esc}"), 0);
  t.is(await answered(kit.qry_wndw("Sure?"), "{until Enter Y or N}{Esc}y"), 1);
  t.is(await answered(kit.disp_qry("Sure?"), "N"), 0);
  t.is(await answered(kit.file_err(5, 1), "{until retry}n"), -1);
  t.is(await answered(kit.helpscrn(""), "{until Backspace}{Esc}"), -1);
  await answered(kit.helpmenu(1), "{until Enter chooses}{Esc}");
  t.is(await answered(kit.mrtbrk(), "{until ignored}"), 1);
  for (const wait of [() => kit.sys_wndw("Soon gone", 0, 18), () => kit.idleloop(18)]) {
    const start = machine.time;
    await wait();
    t.is(Math.round((machine.time - start) / 54.9), 18);
  }
  t.deepEqual([kit.W_NUM, row(machine, 4)], [0, ""]);
});

test("keys have one-byte codes, and Alt+X asks before it ends", async (t) => {
  const { kit, answered } = await open(t);
  t.is(await answered(kit.grabchar(), "{Alt+X}{until terminate}n{F7}"), 174);
  await answered(kit.read_kb(), "{Ctrl+End}");
  t.is(kit.INCHAR, 250);
  await answered(kit.check_f(), "{Up}");
  t.is(kit.INCHAR, 5);
  t.deepEqual(
    [..."Ynt"].map((letter) => kit.v_bool(letter)),
    [2, 1, 0],
  );
  t.deepEqual([await kit.isendch("", kit.QUIT, 0), await kit.isendch("", kit.ESC, 0)], [1, -1]);
  await t.throwsAsync(answered(kit.grabchar(), "{Alt+X}y"), { message: /grabchar: the operator ended/ });
});

test("the speaker sounds and the printer gets ASCII", async (t) => {
  let printed = "";
  const { kit, machine } = await open(t, { printer: (bytes) => void (printed += Buffer.from(bytes).toString()) });
  const speaker = () => pcOf(machine).board.ports.read8(0x61) & 3;
  kit.warble(1000);
  t.is(speaker(), 3);
  await kit.shortbeep(1);
  t.is(speaker(), 0);
  kit.mk_wndw(2, 1, 4, 4, "");
  kit.display("░", 1, 1, 0);
  await kit.prn_scrn();
  t.regex(printed, /window is 1\r\n[^]*\+--\+ {76}\r\n\|# \|[^]*\f$/);
});

test("justify lays out text and numbers", async (t) => {
  const { kit } = await open(t);
  const laidOut = (just: number, text: string, len: number, dec = 0) => {
    const result = field();
    kit.justify(just, result, text, len, dec);
    return result.value;
  };
  t.deepEqual(
    [0, 1, 2, 3].map((just) => laidOut(just, " ab", 7)),
    ["ab     ", "     ab", " ab    ", "   ab  "],
  );
  t.deepEqual(
    [4, 5, 6, 7].map((just) => laidOut(just, "-1234.567", 5, 2)),
    ["34567", " 1,234.56-", " -1234.56", " -1234.56"],
  );
  t.is(laidOut(kit.c_number, "123456789", 4), " ****");
  t.is(kit.justify(10, field(), "", 5, 0), 0);
  t.is(kit.fld_len(kit.decimal, 7, 2), 13);
  t.deepEqual([kit.validate("1234", kit.decimal, 3, 2), kit.validate("02/29/88", kit.date, 0, 0)], [0, 1]);
  const text = field("ab   ");
  t.deepEqual([kit.concat(text, 1), text.value], [3, "ab "]);
  t.deepEqual([kit.maskfield(text, "4045651560", "(NNN) NNN-NNNN"), text.value], [10, "(404) 565-1560"]);
  t.deepEqual([kit.maskvalid("12", "N-N"), kit.maskvalid("1a", "N-N")], [1, 0]);
  t.deepEqual(
    [7, 121, 30_000_000].map((number) => kit.primenbr(number)),
    [11, 127, -1],
  );
});

test("dates pack into three bytes", async (t) => {
  const { kit } = await open(t);
  const [date, today, text] = [field(), field(), field()];
  kit.date_in(date, "12/31/79");
  t.is(kit.datelong(date), -1);
  await kit.dateread(today);
  t.is(today.value, "\x0e\x06\x01");
  t.is(kit.datecomp(today, date), 5266);
  kit.datemath(today, 2099);
  kit.date_out(text, today);
  t.is(text.value, " 2/29/00");
  kit.dbfdatein(date, "18530101");
  t.is(kit.datelong(date), -46_385);
  kit.dbfdateout(text, today);
  t.is(text.value, "20000229");
});

test("numbers and money are displayed and worked with", async (t) => {
  const { kit, machine } = await open(t);
  kit.dispchar(-5, 1, 1, kit.low, kit.decimal, 2);
  kit.dispint(-123, 0, 0, kit.low, kit.c_number, 4);
  kit.displong(1_234_567, 0, 0, kit.low, kit.decimal, 9);
  kit.dispdbl(-1234.567, 0, 0, kit.low, kit.decimal, 5, 2);
  kit.dispmony(-5, 0, 0, kit.low, kit.c_number, 4);
  kit.dispmask("1234", 0, 0, kit.low, " NN-NN");
  t.is(row(machine, 2), " 5- -123  1,234,567  1,234.57-   -0.05 12-34");
  t.is(kit.dispint(1, 1, 1, kit.low, kit.decimal, 5), -1);
  const sums = [kit.monydisc, kit.monydiv, kit.monymarkup, kit.monymult, kit.monypercent].map((sum) => sum(-1001, 50));
  t.deepEqual(sums, [-996, -2002, -1006, -501, -200_200]);
  t.deepEqual([kit.monyratio(200, 1.5), kit.ftom(1e9), kit.atom(" -345.67")], [300, 0x7fffffff, -34_567]);
  const text = field();
  kit.mtoascii(text, -5);
  t.is(text.value, "-.05");
});

test("accept edits text, numbers and dates", async (t) => {
  const { kit, machine, answered } = await open(t);
  const [text, number, date] = [field("ab"), field(), field()];
  t.is(
    await answered(kit.accept(text, kit.left, kit.high, 6, 0), "x{F1}{Esc}{End}y{F3}{until not active}{F10}"),
    kit.QUIT,
  );
  t.is(
    await answered(
      kit.accept(number, kit.decimal, kit.high, 4, 2),
      "12345{Enter}{until too big}{Esc}{F2}1234.5-{Enter}",
    ),
    0,
  );
  t.is(await answered(kit.accept(date, kit.date, kit.high, 0, 0), "130289{until Invalid date}{Esc}{Home}0{Enter}"), 0);
  t.deepEqual([text.value, number.value, date.value], ["xaby  ", "-1234.50", "\x09\x03\x02"]);
  t.deepEqual([row(machine, 2), colourAt(machine, 2, 1)], ["xaby  1,234.50- 3/ 2/89", 0x20]);
  t.is(await answered(kit.accept(text, kit.left, kit.high, 6, 0), "q{Ctrl+Enter}"), kit.CTL_ENT);
  t.is(text.value, "xaby  ");
  t.is(await kit.accept(text, kit.left, kit.high, 0, 0), -1);
});

test("its relatives edit binary numbers, long text, masks and choices", async (t) => {
  const { kit, answered } = await open(t);
  const [number, text] = [{ value: 1 }, field()];
  for (const [accept, expected] of [
    [kit.acptchar, -7],
    [kit.acptint, -7],
    [kit.acptlong, -7],
    [kit.acptmony, -700],
  ] as const) {
    await answered(accept(number, kit.c_number, kit.high, 2), "-7{Enter}");
    t.is(number.value, expected);
  }
  await answered(kit.acptdbl(number, kit.decimal, kit.high, 3, 2), "2.25{Enter}");
  t.is(number.value, 2.25);
  kit.set_crsr(3, 1);
  await answered(kit.acptbig(text, kit.left, kit.high, 30, 20), "abcdefghijklmnopqrstu{until ◄}{Enter}");
  t.is(text.value.trimEnd(), "abcdefghijklmnopqrstu");
  await answered(kit.acptmask(text, "(NN) A", kit.high), "1x2b");
  t.is(text.value, "12b");
  await answered(kit.acptmenu(text, "Red&Green&Blue&", kit.high, 6), "x{Enter}y{until Choose}g{Enter}");
  t.deepEqual([text.value, kit.W_NUM], ["Green ", 0]);
});

test("menus skip what is disabled and find what is typed", async (t) => {
  const { kit, machine, answered } = await open(t);
  const items = "Alpha&Beta&Bingo|Bongo long&Delta&";
  t.is(await answered(kit.menu(items, 7, 2, 2), "{Right}{Enter}"), 4);
  t.deepEqual([row(machine, 3), colourAt(machine, 3, 1), colourAt(machine, 3, 9)], ["Bingo   Bongo l", 0x02, 0x47]);
  t.is(await answered(kit.menu(items, 7, 1, 2), "d{Enter}"), 5);
  t.is(await answered(kit.top_menu("One&Two&", 5, 1), "{until One   Two}{Esc}"), 0);
  t.regex(row(machine, 1), /Title/);
  t.is(await kit.menu(items, 40, 1, 2), -2);
});
