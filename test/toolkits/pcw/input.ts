import test from "ava";
import { toolkit } from "../../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { NASM, pcOf } from "../../support/guest.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithNasm } from "../../support/toolkits.js";
import { launch, open, output, shown } from "./kit.js";

test("keys, mouse keys and timeouts", async (t) => {
  const { kit, machine } = await open(t);
  t.deepEqual([kit.keypressed(), kit.isxkeybd(), await kit.keywait(1)], [0, 1, -1]);
  await machine.keyboard.press("a", "F11", "Up", "b");
  t.deepEqual(
    [kit.keypressed(), await kit.readkey(), await kit.keyin(), await kit.keywait(1)],
    [2, 0x61, kit.F11, kit.UPARROW],
  );
  t.deepEqual([kit.ischar(0x61), kit.ischar(kit.F1)], [1, 0]);
  kit.keybrd_flush();
  kit.init_mouse();
  await machine.mouse.click(undefined, { button: "right" });
  t.deepEqual([kit.keypressed(), await kit.readkey(), kit.keypressed()], [3, kit.RITE_MOUSE_KEY, 0]);
});

test("get_chars edits a string", async (t) => {
  const { kit, machine } = await open(t);
  const line = { value: "abc" };
  const edit = async (keys: string) => (await Promise.all([kit.get_chars(1, 3, 7, 1, 5, line), machine.play(keys)]))[0];
  t.is(await edit("{Home}{Delete}x{End}defg{Left}{Backspace}{Enter}"), 0);
  t.deepEqual([line.value, shown(machine)], ["xbce", ["  xbce"]]);
  t.deepEqual([await edit("z{Esc}"), line.value], [kit.ESC, "xbce"]);
});

test("the mouse", async (t) => {
  const { kit, machine } = await open(t);
  const [row, col, buttons] = [output(), output(), output()];
  const position = () => (kit.get_mpos(row, col, buttons), [row.value, col.value, buttons.value]);
  t.deepEqual([kit.init_mouse(), kit.mpresent], [1, 1]);
  await machine.mouse.click({ x: 4, y: 2 });
  await machine.mouse.down();
  t.deepEqual(
    [position(), kit.get_mpressed(kit.LEFTM), kit.get_mreleased(kit.LEFTM), kit.get_mpressed(kit.LEFTM)],
    [[3, 5, 1], 2, 1, 0],
  );
  const saved = kit.save_mouse_state();
  kit.mframe(1, 1, 2, 3);
  kit.set_mpos(9, 9);
  kit.set_mtype(0, 0, 0x072a);
  kit.hide_mouse();
  kit.show_mouse();
  kit.show_mouse();
  t.deepEqual(shown(machine), ["", "  *"]);
  kit.hide_mouse();
  kit.restore_mouse_state(saved);
  t.deepEqual([shown(machine), position()], [[""], [3, 5, 1]]);
  kit.init_mouse();
  t.is(kit.mpresent, 0);
});

test("delays and sound", async (t) => {
  const { kit, machine } = await open(t);
  const duration = async (wait: () => Promise<void>, start = machine.time) => (
    await wait(),
    Math.round(machine.time - start)
  );
  t.deepEqual(
    [await duration(() => kit._delay(30)), await duration(() => kit.rest(9)), await duration(() => kit.swait(2))],
    [30, 494, 2000],
  );
  const speakerBits = () => pcOf(machine).board.ports.read8(0x61) & 3;
  t.deepEqual([(kit._sound(440), speakerBits()), (kit._nosound(), speakerBits())], [3, 0]);
});

test("DOS's output wraps and scrolls in a window", async (t) => {
  const { kit, machine } = await open(t);
  kit.wframe(3, 1, 6, 7, 7, 0);
  kit.set_int29();
  await machine.exec("ECHO one");
  await machine.exec("ECHO wrapped");
  kit.reset_int29();
  kit.set_cursor_pos(1, 1);
  await machine.exec("ECHO outside");
  t.deepEqual(shown(machine), ["outside", "", "╔═════╗", "║ed   ║", "║     ║", "╚═════╝"]);
});

test("a critical error is asked about in a window", async (t) => {
  // mov ax, 0001h; mov di, 2; int 24h; mov ah, 4Ch; int 21h
  const program = Uint8Array.of(0xb8, 1, 0, 0xbf, 2, 0, 0xcd, 0x24, 0xb4, 0x4c, 0xcd, 0x21);
  const { kit, machine } = await open(t, { files: { "FAULT.COM": program } });
  t.is(kit.set_int24(), 1);
  machine.start("FAULT");
  await machine.waitForText(/Not ready[^]*on drive B:/);
  await machine.keyboard.press("Right", "Right", "Enter");
  t.deepEqual([(await machine.waitForExit()).exitCode, shown(machine)], [3, [""]]);
});

testNeeding(NASM)("redirected input is read as keys, and windows go when the program ends", async (t) => {
  const source = `hostcall wframe, 1, 1, 5, 5, 7, 0
    hostcall keypressed
    mov bx, ax
    hostcall readkey
    add ax, bx
    mov ah, 4Ch
    int 21h`;
  const machine = await launch(t, buildWithNasm(toolkit, source), { exec: "GUEST < KEYS", files: { KEYS: "A" } });
  t.deepEqual([(await machine.waitForExit()).exitCode, shown(machine)], [0x41 + 1, [""]]);
});

testNeeding(NASM)("every kind of line end in redirected input is one Enter", async (t) => {
  const source = `mov cx, 7
    next: hostcall readkey
    mov dl, al
    mov ah, 2
    int 21h
    loop next
    ret`;
  const files = { KEYS: "a\r\nb\n\nc\r" };
  const machine = await launch(t, buildWithNasm(toolkit, source), { exec: "GUEST < KEYS", files });
  t.is(Buffer.from((await machine.waitForExit()).stdoutBytes).toString(), "a\rb\r\rc\r");
});
