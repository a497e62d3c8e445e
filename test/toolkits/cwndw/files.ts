import test from "ava";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { shared, testNeeding } from "../../support/needs.js";
import { dbf, field, open, PEOPLE, row } from "./kit.js";

const SAMPLES = shared("formats/samples/dbf");

test("text files are appended to, read by the line and backed up", async (t) => {
  const { kit, machine } = await open(t, { files: { "T.TXT": "one\nlong\r\n\x1a", "T.BAK": "old" } });
  const number = { value: 1 };
  t.is(await kit.fileopen("NONE.TXT", kit.ascii, kit.append), 0);
  let fh = await kit.fileopen("T.TXT", kit.ascii, kit.append);
  kit.FN[fh].record.value = "three";
  t.is(await kit.filewrit(fh, number), 0);
  t.deepEqual([await kit.fileopen("t.txt", kit.ascii, kit.readonly), await kit.fileback("T.TXT")], [-4, -4]);
  t.deepEqual([await kit.fileclos(fh), await kit.fileclos(fh), await kit.fileclos(99)], [1, 0, -2]);
  t.is(await kit.fileread(fh, kit.nextrec, number), -2);
  t.is(await kit.fileback("T.TXT"), 1);
  t.is(machine.files.readText("T.BAK"), "one\nlong\r\nthree\r\n\x1a");
  fh = await kit.fileopen("T.BAK", kit.ascii, kit.readonly);
  const lines = [];
  while (await kit.fileread(fh, kit.nextrec, number)) lines.push(kit.FN[fh].record.value);
  t.deepEqual(lines, ["one\n", "long\n", "three\n"]);
  await t.throwsAsync(kit.fileopen("NO\\A.TXT", kit.ascii, kit.recreate), { message: /NO.A.TXT: could not find/ });
});

test("binary files are read in any order and rewritten in place", async (t) => {
  const { kit, machine } = await open(t, { files: { "B.DAT": "HHaaaabbbbccccd" } });
  const fh = await kit.fileopen("B.DAT", kit.binary, kit.update);
  t.is(await kit.fileinit(fh, 2, 4, 0), 0);
  const { record, prime } = kit.FN[fh];
  const number = { value: 1 };
  const read = async (mode: number) => `${await kit.fileread(fh, mode, number)} ${record.value} ${number.value}`;
  t.deepEqual(
    [prime, await read(kit.lastrec), await read(kit.nextrec), await read(kit.previous)],
    [3, "1 cccc 4", "0 cccc 4", "1 bbbb 3"],
  );
  t.is(kit.filerecno(fh), 2);
  record.write(0, Buffer.from("XXXX"));
  t.deepEqual([await kit.filewrit(fh, { value: 1 }), await kit.filewrit(fh, { value: 6 })], [0, -2]);
  await kit.fileseek(fh, 4);
  t.is(await read(kit.nextrec), "1 XXbb 2");
  t.is(await kit.filesave(fh), 1);
  t.is(machine.files.readText("B.DAT"), "HHXXXXbbbbccccd");
});

testNeeding(SAMPLES)("the dBase samples give their expected values", async (t) => {
  const samples = JSON.parse(readFileSync(`${SAMPLES.path}/expected.json`, "utf8"));
  for (const name of Object.keys(samples)) {
    const { kit } = await open(t, { files: { [name]: readFileSync(`${SAMPLES.path}/${name}`) } });
    const fh = await kit.fileopen(name, kit.dbase3, kit.readonly);
    const { prime, start, rec_len, fnext, record } = kit.FN[fh];
    const fields = fnext.slice(0, kit.dbf_fld(fh));
    const values: Buffer[][] = [];
    while (await kit.fileread(fh, kit.nextrec, { value: 0 }))
      values.push(fields.map(({ posn, dbf_len }) => Buffer.from(record.read(posn, dbf_len))));
    t.like(samples[name], {
      records: prime,
      headerLength: start,
      recordLength: rec_len,
      fields: fields.map(({ dbf_name, dbf_type, dbf_len, dbf_dec }) => [
        dbf_name,
        String.fromCharCode(dbf_type),
        dbf_len,
        dbf_dec,
      ]),
      firstRecord: values[0].map(String),
      fieldBytesSha256: createHash("sha256").update(Buffer.concat(values.flat())).digest("hex"),
    });
  }
});

test("dBase fields are got, put, shown and edited, and the header follows", async (t) => {
  const { kit, machine, answered } = await open(t, { files: { "P.DBF": PEOPLE, "BAD.DBF": "not a database at all" } });
  const fh = await kit.fileopen("P.DBF", kit.dbase3, kit.update);
  t.deepEqual([kit.dbf_fld(fh), kit.dbffield(fh, "pay"), kit.dbffield(fh, "none")], [4, 1, -1]);
  await kit.fileread(fh, kit.firstrec, { value: 0 });
  const [text, number] = [field(), { value: 0 }];
  t.deepEqual(
    [kit.dbfgetl, kit.dbfgetm, kit.dbfgetf].map((get) => (get(fh, 1, number), number.value)),
    [12, 1250, 12.5],
  );
  t.deepEqual(
    [0, 2].map((place) => (kit.dbfgets(fh, place, text), text.value)),
    ["cy    ", "\x09\x0c\x19"],
  );
  for (const place of [0, 1, 2, 3]) kit.dispdbf(fh, place, 0, 0, kit.low);
  t.is(row(machine, 2), "cy      12.5012/25/89Y");
  const puts = [kit.dbfputl, kit.dbfputm, kit.dbfputf].map(
    (put) => (put(fh, 1, -5), kit.FN[fh].record.value.slice(7, 14)),
  );
  t.deepEqual(puts, ["  -5.00", "  -0.05", "  -5.00"]);
  t.is(kit.dbfputl(fh, 0, 1), -1);
  kit.dbfputs(fh, 0, "eve");
  await answered(kit.acptdbf(fh, 3, kit.high), "n");
  await kit.filewrit(fh, { value: 5 });
  await kit.scrnsave(0);
  t.deepEqual([...machine.files.read("P.DBF").subarray(0, 5)], [3, 94, 6, 1, 5]);
  t.true(machine.files.readText("P.DBF").endsWith(" eve     -5.0019891225F\x1a"));
  kit.FN[fh].prime = 0;
  t.deepEqual([await kit.filedbf(fh), kit.FN[fh].prime], [0, 5]);
  await t.throwsAsync(kit.fileopen("BAD.DBF", kit.dbase3, kit.readonly), {
    message: /BAD.DBF is not a dBase III file/,
  });
});

test("an index orders a file, and stays true as it changes", async (t) => {
  const names = Array.from({ length: 200 }, (_, index) => `n${String((index * 37) % 200).padStart(3, "0")}`);
  const { kit } = await open(t, {
    files: {
      "N.DBF": dbf(
        [["NAME", "C", 60]],
        names.map((name) => ` ${name}`),
      ),
    },
  });
  let fh = await kit.fileopen("N.DBF", kit.dbase3, kit.update);
  await t.throwsAsync(kit.ndxrdex(fh, "N.NDX", "soundex(name)", null, 0), { message: /cannot be worked out/ });
  let ndx = await kit.ndxrdex(fh, "N.NDX", "upper(name)", null, 0);
  t.deepEqual([kit.dbffile(ndx), kit.isuniqndx(ndx)], [fh, 0]);
  kit.dbfputs(fh, 0, "n100");
  t.is(await kit.ndxread(ndx, kit.random), 1);
  kit.dbfputs(fh, 0, "zed");
  t.is(await kit.ndxwrite(ndx), 0);
  kit.dbfputs(fh, 0, "Abe");
  t.deepEqual([await kit.ndxappend(ndx), await kit.ndxdelete(ndx)], [0, 0]);
  await kit.fileclos(fh);
  fh = await kit.fileopen("N.DBF", kit.dbase3, kit.readonly);
  ndx = await kit.ndxopen(fh, "N.NDX");
  const read = [];
  while (await kit.ndxread(ndx, kit.nextrec)) read.push(kit.FN[fh].record.value.trim());
  t.deepEqual(read, ["*Abe", ...names.filter((name) => name !== "n100").sort(), "zed"]);
});

test("a hashed file puts keys where the original does", async (t) => {
  const { kit } = await open(t);
  let fh = await kit.hashmake("H.HSH", 2, 10, 100, 1, 4);
  t.deepEqual([kit.FN[fh].prime, kit.dbf_fld(fh)], [101, 2]);
  const places = [];
  for (const contents of [" full", "*gone", " abcd"]) {
    const value = await kit.hashread(fh, "abcd", 1);
    kit.FN[fh].record.value = contents;
    await kit.filewrit(fh, { value });
    places.push(value);
  }
  t.deepEqual(places, [58, 99, 99]);
  await kit.fileclos(fh);
  fh = await kit.fileopen("H.HSH", kit.hashed, kit.readonly);
  t.deepEqual(
    [await kit.hashread(fh, "abcd", 0), await kit.hashread(fh, "abcd", 1), await kit.hashread(fh, "none", 0)],
    [99, -1, -1],
  );
});
