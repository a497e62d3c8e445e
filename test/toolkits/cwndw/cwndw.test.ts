import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/cwndw/toolkit.js";
import { launch } from "../../support/guest.js";
import { MICROSOFT_C } from "../../support/outside/microsoft-c.js";
import { testNeeding } from "../../support/needs.js";
import { buildWithC, cBuilds, pascalBuild, sameScreenTests } from "../../support/toolkits.js";
import "./extras.js";
import "./files.js";
import { field, PEOPLE, tests } from "./kit.js";
import "./original.js";
import "./screens.js";

const C = `#include <stdio.h>
#include <string.h>
#include <c_wndw.h>
main() {
  static byte name[11] = "Ad";
  char day[3], shown[9];
  long number = 1;
  int fh;
  TOP_LINE = 0;
  clr_scrn("Scene");
  set_keys(2, SEARCH, CRS_UP);
  mk_wndw(5, 10, 12, 50, "Entry");
  accept(name, left, alt_high, 10, 0);
  fh = fileopen("NAMES.TXT", ascii, recreate);
  strcpy(FN[fh].record, name);
  filewrit(fh, &number);
  display(FN[fh].fname, 2, WINDOW[W_NUM].H, high);
  date_in(day, "02/28/88");
  datemath(day, 1);
  date_out(shown, day);
  display(shown, 3, 1, low);
  dispdbl(-1234.5, 4, 1, reverse, decimal, 5, 2);
  goodbye(0);
}`;
const PASCAL = `uses Cwndw;
const
  Name: string = 'Ad';
  Number: LongInt = 1;
var
  Day, Shown: string;
  Fh: Integer;
begin
  TOP_LINE := 0;
  clr_scrn('Scene');
  set_keys(Chr(SEARCH) + Chr(CRS_UP));
  mk_wndw(5, 10, 12, 50, 'Entry');
  accept(Name, left, alt_high, 10, 0);
  Fh := fileopen('NAMES.TXT', ascii, recreate);
  filewrit(Fh, Number);
  display(FN^[Fh].fname, 2, WINDOW^[W_NUM].H, high);
  date_in(Day, '02/28/88');
  datemath(Day, 1);
  date_out(Shown, Day);
  display(Shown, 3, 1, low);
  dispdbl(-1234.5, 4, 1, reverse, decimal, 5, 2);
  goodbye(0)
end.`;

const act = (machine: Machine) => machine.play("{End}a{Up}");

sameScreenTests(tests, { ...pascalBuild(toolkit, PASCAL), ...cBuilds(toolkit, C) }, act, async (kit, machine) => {
  const [day, shown] = [field(), field()];
  kit.TOP_LINE = 0;
  await kit.clr_scrn("Scene");
  kit.set_keys(2, kit.SEARCH, kit.CRS_UP);
  kit.mk_wndw(5, 10, 12, 50, "Entry");
  await Promise.all([kit.accept(field("Ad"), kit.left, kit.alt_high, 10, 0), act(machine)]);
  const fh = await kit.fileopen("NAMES.TXT", kit.ascii, kit.recreate);
  kit.display(kit.FN[fh].fname, 2, kit.WINDOW[kit.W_NUM].H, kit.high);
  kit.date_in(day, "02/28/88");
  kit.datemath(day, 1);
  kit.date_out(shown, day);
  kit.display(shown.value, 3, 1, kit.low);
  kit.dispdbl(-1234.5, 4, 1, kit.reverse, kit.decimal, 5, 2);
  await kit.goodbye(0);
});

const REFUSED = `#include <stdio.h>
#include <c_wndw.h>
main() {
  FILE *log = fopen("LOG.TXT", "w");
  clr_scrn("");
  fprintf(log, "%d", mk_wndw(9, 9, 1, 1, ""));
  read_kb();
  return 9;
}`;

testNeeding(MICROSOFT_C)("a guest is saved behind a refusal, and Alt+X flushes its streams", async (t) => {
  const first = await tests.launch(t, await buildWithC(toolkit, REFUSED));
  await first.waitForText("Invalid Window co-ordinates");
  const machine = await launch({ restore: await first.snapshot() });
  t.teardown(() => machine.close());
  await machine.play("{Esc}{Alt+X}y");
  t.is((await machine.waitForExit()).exitCode, 0);
  t.is(machine.files.readText("LOG.TXT"), "-4");
});

const HASTY = `#include <c_wndw.h>
main() {
  long number = 1;
  clr_scrn("");
  filewrit(fileopen("P.DBF", dbase3, append), &number);
  return 0;
}`;

testNeeding(MICROSOFT_C)("a program that ends without goodbye loses no record", async (t) => {
  const program = await buildWithC(toolkit, HASTY);
  const machine = await tests.launch(t, program, { files: { "P.DBF": PEOPLE } });
  await machine.waitForExit();
  t.is(machine.files.read("P.DBF")[4], PEOPLE[4] + 1);
});
