// Keys and clicks reach programs that treat the keyboard and the mouse in their own ways.
import test, { type ExecutionContext } from "ava";
import { cmMouse } from "../../src/mouse-menus/cmmouse/index.js";
import { mousekb } from "../../src/mouse-menus/mousekb/index.js";
import { rat } from "../../src/mouse-menus/rat/index.js";
import type { Machine } from "../../src/scripting/machine.js";
import { launchGuest, NASM, pcOf } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { startCm } from "./cmmouse/rig.js";
import { DOWN, RIGHT, startPad } from "./rig.js";

const withNasm = testNeeding(NASM);

/** Each calls `show` with a key in AX, which prints it, or # for a cursor key. */
const READERS = {
  "empties the buffer by its pointers after a cursor key": `
    next: xor ah, ah
          int 16h
          call show
          cli
          mov ax, [es:1Ch]
          mov [es:1Ah], ax
          sti
          jmp next`,
  "works for a while, and then throws away what was typed meanwhile": `
    next: xor ah, ah
          int 16h
          call show
          mov cx, 4
    work: hlt
          loop work
    drop: mov ah, 1
          int 16h
          jz next
          xor ah, ah
          int 16h
          jmp drop`,
  "looks for a key once a timer tick": `
    next: hlt
          mov ah, 1
          int 16h
          jz next
          xor ah, ah
          int 16h
          call show
          jmp next`,
  "watches the buffer's pointers and never asks": `
    next: hlt
          mov ax, [es:1Ch]
          cmp ax, [es:1Ah]
          je next
          xor ah, ah
          int 16h
          call show
          jmp next`,
  "looks only after the keyboard's interrupt, as QuickBASIC does": `
          push es
          mov ax, 3509h
          int 21h
          mov [old], bx
          mov [old + 2], es
          pop es
          mov dx, hook
          mov ax, 2509h
          int 21h
    next: hlt
          shr byte [came], 1
          jnc next
    more: mov ah, 1
          int 16h
          jz next
          xor ah, ah
          int 16h
          call show
          jmp more
    hook: mov byte [cs:came], 1
          jmp far [cs:old]
    came: db 0
    old:  dd 0`,
};

const guest = (body: string) => `
          mov ax, 40h
          mov es, ax
          ${body}
    show: or al, al
          jnz .put
          mov al, '#'
    .put: mov ah, 0Eh
          mov bx, 7
          int 10h
          ret`;

async function start(t: ExecutionContext, source: string) {
  const machine = await launchGuest(source);
  t.teardown(() => machine.close());
  await machine.runFor(100);
  return machine;
}

const loadBdf = (machine: Machine, bdf: string, more = {}) =>
  cmMouse(machine).load({ files: { "CMMOUSE.BDF": bdf, ...more } });

for (const [habit, body] of Object.entries(READERS)) {
  withNasm(`all three type every key into a program that ${habit}`, async (t) => {
    const machine = await start(t, guest(body));
    mousekb(machine, "/L109 /R107");
    rat(machine, "define left_button_released; type(DARR); type(RARR); type('ra'); enddef;");
    await loadBdf(machine, 'BUTTON LEFT "[down][home]cm"');
    await machine.play("{click 42,12}{until cm}");
    t.is(machine.screen.text(), "##m##ra##cm");
  });
}

withNasm("a key of the user's does not overtake a script's", async (t) => {
  const machine = await start(t, guest(READERS["looks for a key once a timer tick"]));
  await loadBdf(machine, 'BUTTON LEFT "abcdefgh"');
  await machine.mouse.click();
  pcOf(machine).chipset.keyboard.typeByte("!".charCodeAt(0));
  await machine.waitForText("!");
  t.is(machine.screen.text(), "abcdefgh!");
});

withNasm("the shift flags agree with each key, and are clear afterwards", async (t) => {
  const showsFlags = READERS["looks for a key once a timer tick"].replace(
    "call show",
    "mov al, [es:17h]\nand al, 0Fh\nor al, '0'\ncall show",
  );
  const machine = await start(t, guest(showsFlags));
  const keys = ["ALTF", "CR", "CTLLARR", "SHFTF1", "'A'", "DARR", "CTLM", "ALTF1"];
  rat(machine, `define left_button_pressed; ${keys.map((key) => `type(${key});`).join("")} enddef;`);
  await machine.play("{click 1,1}{wait 3000}");
  t.deepEqual([machine.screen.text(), machine.readMemory(0x417, 1)[0] & 0x0f], ["80420048", 0]);
});

withNasm("a click works in a graphics mode, on the cell that it is in", async (t) => {
  for (const [mode, x, y] of [
    ["13h", 76, 84],
    ["12h", 76, 168],
    ["10h", 76, 147],
  ]) {
    const machine = await start(t, guest(`mov ax, ${mode}\nint 10h\n${READERS["looks for a key once a timer tick"]}`));
    await loadBdf(
      machine,
      'BUTTON RIGHT "go"\nSCREEN 1 1 EXACT * "go"\nAREA 11 10 11 10\nBUTTON LEFT " &{mrow},&{mcol}"',
    );
    await machine.play(`{rightclick 3,3}{wait 300}{click ${x},${y}}{wait 800}`);
    t.regex(machine.screen.text(), /^go 11,10/, `mode ${mode}`);
  }
});

test("a click or a double click may slip by a cell", async (t) => {
  const { machine, typed } = await startCm(t, 'BUTTON LEFT "&{mcol}"\nBUTTON DBLRIGHT "d&{mcol}"');
  await machine.mouse.drag({ x: 4, y: 4 }, { x: 5, y: 5 });
  await machine.play("{rightclick 6,6}{rightclick 7,6}");
  t.is(await typed(), "5d7");
  await machine.mouse.drag({ x: 4, y: 4 }, { x: 6, y: 4 });
  t.deepEqual([await typed(), machine.screen.cell(5, 4).background], ["", 7]);
});

test("a program with a mouse of its own is not told of the buttons that the three use", async (t) => {
  const { machine, pc } = await startCm(t, 'BUTTON LEFT "&{popup m}"', { "M.MMM": 'LINE "Pick"x' });
  const presses = () => [0, 1, 2].map((button) => pc.mouse.call({ ax: 5, bx: button }).bx);
  await machine.play("{click 5,5}{until Pick}{rightclick 5,5}");
  t.deepEqual(presses(), [0, 0, 0]);
  await machine.play("{rightclick 5,5}");
  t.deepEqual(presses(), [0, 1, 0]);
  cmMouse(machine).unload();
  rat(machine, "define right_button_pressed; type('r'); enddef;");
  await machine.play("{click 5,5}{rightclick 5,5}");
  t.deepEqual(presses(), [1, 0, 0]);
  mousekb(machine);
  await machine.mouse.click(undefined, { button: "middle" });
  t.deepEqual([presses(), pc.mouse.call({ ax: 3 }).bx], [[0, 0, 0], 0]);
});

test("/A0 follows the main direction of a stroke that is reported cell by cell", async (t) => {
  const { machine, pc, keys } = await startPad(t, { mousekb: "/A0" });
  const stroke = async (steps: string) => {
    for (const step of steps) {
      pc.input.send({ type: "mouse-mickeys", x: step === "R" ? 8 : 0, y: step === "D" ? 16 : 0 });
      await machine.runFor(10);
    }
    await machine.runFor(500);
    return (await keys()).map((key) => ({ [RIGHT]: "R", [DOWN]: "D" })[key]).join("");
  };
  t.deepEqual(
    [await stroke("DRRRRDRRRD"), await stroke("DDRDDD"), await stroke("R"), await stroke("RRRDDD")],
    ["RRRRRRR", "DDDDD", "R", "RRRDDD"],
  );
});
