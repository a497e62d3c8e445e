// The routines that only the library of version 2.01 has, and programs that keep that version's headers.
import test from "ava";
import { toolkit } from "../../../src/ts-bindings/toolkits/cwndw/toolkit.js";
import { filesOnImage, MTOOLS } from "../../support/outside/mtools.js";
import { testNeeding } from "../../support/needs.js";
import { laterPcSigDiskette, pcjsImage } from "../../support/outside/pcjs.js";
import { buildWith, COMPILERS } from "../../support/outside/period-compilers.js";
import { dbf, field, open, PEOPLE, row, tests } from "./kit.js";

const ORIGINAL = laterPcSigDiskette("DISK1705");
const TURBO_ORIGINAL = laterPcSigDiskette("DISK1007");

test("text is packed, cut into lines and scrolled", async (t) => {
  const { kit, machine, answered } = await open(t);
  const text = field("a    b  ");
  t.deepEqual([kit.compress(text), text.value], [3, "a\tb"]);
  t.deepEqual([kit.ln_ex(text, "a\tb\nc", 8), text.value], [3, "a    b  "]);
  kit.ftoascii(text, -4.25, 3);
  t.deepEqual([text.value, kit.mtof(70_815)], ["-4.250", 708.15]);
  const lines = Array.from({ length: 12 }, (_, index) => `line ${index + 1}`).join("\n");
  t.is(await answered(kit.dispwrap(lines, 1, 1, kit.low, 7, 20), "{Down}{Enter}n{Down}{F10}y"), kit.QUIT);
  t.deepEqual([row(machine, 2), row(machine, 8)], ["line 3", "line 9"]);
  const cells = new Uint8Array(160);
  kit.scrnline(cells, 2, 0);
  kit.scrnline(cells, 20, 1);
  t.is(row(machine, 20), "line 3");
});

test("files and fields are listed for menus", async (t) => {
  const { kit, answered } = await open(t, { files: { "D/P.DBF": PEOPLE, "D/A.DBF": "", "D/B.TXT": "" } });
  const [list, path, name] = [field(), field(), field("D\\*.DBF")];
  t.is(await kit.filelist(list, "D\\*.DBF", 9, 0, path), 2);
  t.deepEqual([list.value, path.value], ["A.DBF       &P.DBF       &", "D\\"]);
  t.is(await kit.filelist(list, "*\\*.DBF", 9, 0, path), -2);
  t.is(await answered(kit.filemenu(name), "p{Enter}"), 1);
  const fh = await kit.fileopen(name.value, kit.dbase3, kit.readonly);
  t.deepEqual([kit.dbflist(fh, list, 9, 0x12), list.value], [2, "BORN       D  2&PAY        N  1&"]);
  t.deepEqual([kit.iscache(fh), kit.cacheoff(fh)], [0, 0]);
});

test("related files are read together, and an index may have the caller's keys", async (t) => {
  const orders = dbf([["NAME", "C", 4]], [" dee", " eve"]);
  const { kit } = await open(t, { files: { "P.DBF": PEOPLE, "O.DBF": orders } });
  const [from, to] = [
    await kit.fileopen("O.DBF", kit.dbase3, kit.update),
    await kit.fileopen("P.DBF", kit.dbase3, kit.update),
  ];
  let ndx = await kit.ndxrdex(to, "N.NDX", "lower(name)", null, 8);
  t.deepEqual([kit.isuniqndx(ndx), kit.ndxfield(ndx, 0), kit.ndxfield(ndx, 1)], [1, 0, -1]);
  t.deepEqual(
    ["PAY", "NAME", "NAME"].map((fields) => kit.dbfrelate(from, to, ndx, fields)),
    [-1, 0, -5],
  );
  t.deepEqual([await kit.dbfread(from, kit.firstrec), kit.FN[to].record.value.slice(0, 14)], [1, " dee      0.00"]);
  t.deepEqual([await kit.dbfread(from, kit.nextrec), kit.FN[to].record.get(0)], [1, kit.EMPTY]);
  t.is(await kit.dbfread(from, kit.nextrec), 0);
  const keys: Parameters<typeof kit.ndxexprn>[2] = [];
  t.deepEqual(
    [kit.ndxexprn(to, "name+dtos(born)", keys), ...keys.slice(0, 3).map(({ fldno }) => fldno)],
    [0, 0, 2, -1],
  );
  t.is(kit._makekey(to, 0, kit.create("DBFINDEX"), new Uint8Array(100)), 14);

  await kit.fileclos(ndx);
  ndx = await kit.ndxcustom(to, "N.NDX", (_fh, tag, _ptr, key) => (tag && key.write(0, Buffer.from("cy    ")), 0), 0);
  t.deepEqual([await kit.ndxread(ndx, kit.random), kit.filerecno(to)], [1, 1]);
});

const OWN_FUNCTIONS = `#include <stdio.h>
#include <string.h>
#include <c_wndw.h>
#include <c_ndx.h>
static FILE *log;
int helpscrn(byte *text) { strcpy((char *) text, "helped"); return -1; }
void helpmenu(int item) { fprintf(log, "item %d, ", item); }
static int backwards(int fh, int tag, void *ptr, char *key)
{
  if (tag) key[0] = 255 - FN[fh].record[1];
  return tag ? 0 : 1;
}
void main(void)
{
  static byte text[9];
  static struct DBFINDEX index;
  int fh, ndx, found;
  log = fopen("LOG.TXT", "w");
  CLR_TONE = 0;
  BOOL_YES = 'J';
  clr_scrn("Title");
  accept(text, left, low, 6, 0);
  menu("one&two&", 4, 2, 1);
  fh = fileopen("P.DBF", dbase3, update);
  ndx = ndxrdex(fh, "B.NDX", "backwards", backwards, 0);
  for (found = ndxread(ndx, firstrec); found > 0; found = ndxread(ndx, nextrec)) fprintf(log, "%.3s ", FN[fh].record + 1);
  fprintf(log, "%s %s %d %.2f", text, FN[fh].fname, v_bool('j'), mtof(70815L) + mtof(100L));
  ndxexprn(fh, "upper(name)", index.field);
  _makekey(fh, 1, &index, (char *) text);
  fprintf(log, " %.3s", text);
  goodbye(3);
}
`;

for (const compiler of [COMPILERS.tc2, COMPILERS.msc5]) {
  testNeeding(
    compiler,
    ORIGINAL,
    MTOOLS,
  )(`${compiler.title} links a program with the original headers and its own functions`, async (t) => {
    const disk = filesOnImage(pcjsImage(ORIGINAL.path));
    for (const files of [{ "C_WNDW.H": disk["C_WNDW.H"], "C_NDX.H": disk["C_NDX.H"] }, undefined]) {
      const libraries = ["MC_WNDW.LIB", "MC_NDX.LIB"];
      const { program } = await buildWith(compiler, OWN_FUNCTIONS, {
        toolkits: [toolkit],
        model: "medium",
        files,
        libraries,
      });
      const machine = await tests.launch(t, program, { files: { "P.DBF": PEOPLE } });
      await machine.play("{F1}{Enter}{F1}{Enter}");
      t.is((await machine.waitForExit()).exitCode, 3);
      t.is(machine.files.readText("LOG.TXT"), "item 2, dee cy  ann helped P.DBF 2 709.15 ANN");
    }
  });
}

const HASHING = `#include <stdio.h>
#include <string.h>
#include <c_wndw.h>
#include <c_ndx.h>
void main(void)
{
  FILE *log = fopen("LOG.TXT", "w");
  static char key[9];
  int fh, count;
  long number;
  clr_scrn("Title");
  fh = fileopen("H.HSH", hashed, update);
  for (count = 0; count < 20; count++) {
    sprintf(key, "%07d", count * 1019);
    fprintf(log, "%ld ", number = hashread(fh, (byte *) key, 1));
    sprintf((char *) FN[fh].record, " %s", key);
    filewrit(fh, &number);
  }
  goodbye(0);
}
`;

testNeeding(
  COMPILERS.tc2,
  TURBO_ORIGINAL,
  MTOOLS,
)("a Turbo C program finds its hashed keys where the original put them", async (t) => {
  const { kit, machine: maker } = await open(t);
  await kit.fileclos(await kit.hashmake("H.HSH", 1, 12, 29, 1, 7));
  const disk = filesOnImage(pcjsImage(TURBO_ORIGINAL.path));
  const headers = { "C_WNDW.H": disk["C_WNDW.H"], "C_NDX.H": disk["C_NDX.H"] };
  const logs = [];
  for (const files of [{ ...headers, "MC_WNDW.LIB": disk["MC_WNDW.TBC"], "MC_NDX.LIB": disk["MC_NDX.TBC"] }, headers]) {
    const libraries = ["MC_WNDW.LIB", "MC_NDX.LIB"];
    const { program } = await buildWith(COMPILERS.tc2, HASHING, {
      toolkits: [toolkit],
      model: "medium",
      files,
      libraries,
    });
    const machine = await tests.launch(t, program, { speed: 2, files: { "H.HSH": maker.files.read("H.HSH") } });
    if (files !== headers) await machine.play("{until Press any key to continue}{Space}");
    await machine.waitForExit();
    logs.push(machine.files.readText("LOG.TXT"));
  }
  t.regex(logs[0], /^(\d+ ){20}$/);
  t.is(logs[1], logs[0]);
});
