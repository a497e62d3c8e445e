import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/pcw/toolkit.js";
import { cBuilds, pascalBuild, sameScreenTests } from "../../support/toolkits.js";
import "./borland.js";
import "./drawing.js";
import "./input.js";
import { tests } from "./kit.js";
import "./manual-examples.js";

const C = `#include <pcwproto.h>
main() {
  static char name[11] = "Ad", *lines[] = {"one", "two", NULL};
  WNDPTR *wnd;
  pcwinit(NOEXIT);
  wnd = wexplode(5, 10, 12, 50, YELLOW, BLUE);
  w_block_write(wnd, 1, CENTER, lines);
  get_chars(20, 5, BLACK, CYAN, 10, name);
  wprintf(wnd, 4, 2, "Hello, %s", name);
  restore_mouse_state(save_mouse_state());
  wndmove(wnd, 2, 30);
}`;
const PASCAL = `uses Pcw;
const
  Name: string = 'Ad';
  One: string[3] = 'one';
  Two: string[3] = 'two';
  Lines: array[1..3] of Pointer = (nil, nil, nil);
var
  Wnd: Pointer;
begin
  Lines[1] := @One;
  Lines[2] := @Two;
  pcwinit(NOEXIT);
  Wnd := wexplode(5, 10, 12, 50, YELLOW, BLUE);
  w_block_write(Wnd, 1, CENTER, Lines);
  get_chars(20, 5, BLACK, CYAN, 10, Name);
  wprintf(Wnd, 4, 2, 'Hello, ' + Name);
  wndmove(Wnd, 2, 30)
end.`;

const act = (machine: Machine) => machine.keyboard.type("a\n");

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  const name = { value: "Ad" };
  const wnd = kit.wexplode(5, 10, 12, 50, kit.YELLOW, kit.BLUE);
  kit.w_block_write(wnd, 1, kit.CENTER, ["one", "two"]);
  await Promise.all([kit.get_chars(20, 5, kit.BLACK, kit.CYAN, 10, name), act(machine)]);
  kit.wprintf(wnd, 4, 2, "Hello, %s", name.value);
  kit.wndmove(wnd, 2, 30);
});
