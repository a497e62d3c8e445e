// Both languages' parsers, against scripts as people save them, faulty ones and mangled ones.
import test from "ava";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { encodeCp437 } from "../../src/base/cp437.js";
import { RealmodeError } from "../../src/base/errors.js";
import { cmMouse } from "../../src/mouse-menus/cmmouse/index.js";
import { RexxSource } from "../../src/mouse-menus/cmmouse/rexx/source.js";
import { mkrat } from "../../src/mouse-menus/rat/index.js";
import { launch, pcOf } from "../support/guest.js";
import { at } from "./cmmouse/rig.js";

const example = (name: string) => readFileSync(`examples/menus/${name}`, "utf8");
const [MNU, MMM] = [example("pad.mnu"), example("pad.mmm")];
const BDF = `${example("pad.bdf")}BUTTON RIGHT "Größe +\n  10"\n`;

const machine = await launch();
const cm = cmMouse(machine);
const load = (bdf: string | Uint8Array, more = {}) => cm.load({ files: { "CMMOUSE.BDF": bdf, ...more } });
const outsideQuotes = (text: string, change: (part: string) => string) =>
  text.replace(/'[^'\n]*'|"[^"]*"|[^'"]+|./gs, (part) => (/^['"]/.test(part) ? part : change(part)));
const typographic = (text: string) => text.replace(/'([^'\n]*)'/g, "‘$1’").replace(/"([^"]*)"/g, "“$1”");

const WAYS_TO_SAVE: Record<string, (text: string) => Uint8Array> = {
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  BOM: (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 without a BOM": (text) => Buffer.from(text, "utf16le"),
  "a stray byte": (text) =>
    Buffer.concat([Buffer.from(`${text}${text.includes("REM") ? "REM" : "*"} ääää`), Uint8Array.of(0xe4)]),
  CP437: encodeCp437,
  "Ctrl-Z": (text) => Buffer.concat([Buffer.from(text), Uint8Array.of(0x1a, 0xff, 0x41)]),
  "upper case": (text) => Buffer.from(outsideQuotes(text, (part) => part.toUpperCase())),
  "lower case": (text) => Buffer.from(outsideQuotes(text, (part) => part.toLowerCase())),
  tabs: (text) => Buffer.from(outsideQuotes(text, (part) => part.replace(/ +/g, "\t"))),
  "trailing blanks": (text) => Buffer.from(text.replaceAll("\n", " \n")),
  "typographic quotes": (text) => Buffer.from(typographic(text)),
  "the manual's primes": (text) => Buffer.from(text.replaceAll('"', "″").replaceAll("'", "’")),
};

for (const [way, save] of Object.entries(WAYS_TO_SAVE)) {
  test.serial(`${way}: both languages read the script like a clean one`, async (t) => {
    t.deepEqual(mkrat(save(MNU)), mkrat(MNU));
    encodeCp437("PAD").forEach((byte, column) => pcOf(machine).videoBios.writeCell(column, 0, byte));
    const definitions = () =>
      [5, 25].flatMap((row) => cm.explain(at(row, 1)).map((line) => /^\S+ \S+ ".*"/.exec(line)?.[0]));
    await load(BDF);
    const clean = definitions();
    t.true(clean.some((line) => line?.endsWith('RIGHT "Größe 10"')));
    await load(save(BDF));
    t.deepEqual(definitions(), clean);
  });
}

test.serial("typographic quotes in Windows-1252 are quotes", async (t) => {
  await load(Buffer.from("SET v \x93Gr\xf6\xdfe\x94", "latin1"));
  t.is(cm.get("v"), "Größe");
});

test("a RAT error names the file, the line, the column and what was expected", (t) => {
  const rows = (count: number, width: number) => `'${"x".repeat(width)}';\n`.repeat(count);
  for (const [source, message] of Object.entries({
    "": "1:1: expected DEFINE or TEXTn",
    "define left;": "1:8: expected right_button_pressed, ",
    "define up_cursor;\n type(UP);": "2:7: expected a key name",
    "define up_cursor; type('12345678901');": "1:24: expected a string of at most 10 characters",
    "define up_cursor; type('€');": "1:24: expected characters of code page 437",
    "define up_cursor (z=(1));": "1:19: expected MENU, STATE, X, Y, MATCH, ",
    "define up_cursor;\ntype(CR);": "2:10: expected ENDDEF, SHOW, ",
    "speed(0,1);": "1:7: expected a speed from 1 to 99",
    "show(text2);": "1:6: expected a defined menu",
    "text100(0,0);": "1:1: expected a menu from TEXT1 to TEXT99",
    "text1(0,0);\n'open;": "2:1: expected a closing quote",
    "execute(a); execute(b);": "1:13: expected at most one EXECUTE",
    [`text1(0,0);\n${rows(26, 1)}`]: "27:1: expected ENDTEXT, as a menu has at most 25 lines",
    [`text1(0,0);\n${rows(1, 81)}`]: "2:1: expected a string of at most 80",
    [`text1(0,0);\n${rows(25, 80)}endtext;text2(0,0);\n${rows(19, 80)}`]: "46:1: expected at most 3500 characters",
    [" ".repeat(2 ** 20 + 1)]: "1:1: expected a script of at most 1 MB",
  })) {
    t.throws(() => mkrat(source, { name: "M.MNU" }), { message: (text) => text.startsWith(`M.MNU:${message}`) });
  }
});

test.serial("a CM Mouse error names the file, the line, the column and what was expected", async (t) => {
  const screen = 'SCREEN 1 1 exact * "a"\n';
  const chain = Object.fromEntries(
    [1, 2, 3, 4, 5].map((depth) => [`D${depth}.BDF`, depth < 5 ? `INCLUDE d${depth + 1}` : ""]),
  );
  const fan = Object.fromEntries(
    [1, 2, 3, 4].map((depth) => [`F${depth}.BDF`, `INCLUDE f${depth + 1}\n`.repeat(depth < 4 ? 200 : 0)]),
  );
  const files = { ...chain, ...fan, "LOOP.BDF": "\nINCLUDE cmmouse" };
  for (const [source, message] of Object.entries({
    "\n  BUTON": "CMMOUSE.BDF:2:3: expected SCREEN, AND-SCREEN, ",
    'BUTTON TOP "a"': "CMMOUSE.BDF:1:8: expected LEFT, RIGHT, ",
    "BUTTON LEFT a": "CMMOUSE.BDF:1:13: expected a button definition in double quotes",
    'SCREEN 1 x exact * "a"': "CMMOUSE.BDF:1:10: expected a column",
    'SCREEN 1 1 exact AB "a"': "CMMOUSE.BDF:1:18: expected a session",
    [`${screen}AND-${screen}OR-${screen}`]: "CMMOUSE.BDF:3:1: expected AND-SCREEN",
    [`${screen}AREA 1 1 2`]: "CMMOUSE.BDF:2:11: expected a column",
    "DOIF 'a' = 'a'": "CMMOUSE.BDF:1:1: expected an ENDIF",
    "DOIF 'a' ~ 'a'": "CMMOUSE.BDF:1:10: expected one of",
    ENDIF: "CMMOUSE.BDF:1:1: expected a DOIF",
    ENDDEFINE: "CMMOUSE.BDF:1:1: expected a DEFINE",
    "DEFINE NAMEMAP send-vm": "CMMOUSE.BDF:1:1: expected an ENDDEFINE",
    'SET a "x&{hrow}"': "CMMOUSE.BDF:1:9: expected a substitution that needs no host",
    'SET a "{&var b}"': "CMMOUSE.BDF:1:8: expected a presubstitution",
    [`SET a "${"xxxxxxxxx+\n".repeat(500)}`]: "CMMOUSE.BDF:444:7: expected a statement of at most 4000",
    ["\n".repeat(32_001)]: "CMMOUSE.BDF:32001:1: expected at most 32000 lines",
    "INCLUDE none": 'CMMOUSE.BDF:1:9: expected a file "NONE.BDF"',
    "INCLUDE loop": "LOOP.BDF:2:9: expected another file, but CMMOUSE.BDF includes itself",
    "INCLUDE d1": "D4.BDF:1:9: expected INCLUDE to be nested at most 4 deep",
    "INCLUDE f1": "F3.BDF:",
  })) {
    await t.throwsAsync(load(source, files), { message: (text) => text.startsWith(message) });
  }
  await t.notThrowsAsync(load("INCLUDE d2", files));
  for (const [source, message] of Object.entries({
    'TITLE "a"': "M.MMM:1:1: expected a LINE",
    'LINE pink "a"': "M.MMM:1:6: expected a colour",
    "COLORS red red red": "M.MMM:1:19: expected BLACK, ",
    [`LINE "${"x".repeat(251)}"`]: "M.MMM:1:7: expected a text of at most 250",
    'TITLE "&{popup m}"': "M.MMM:1:8: words or menus are nested too deeply",
  })) {
    await load("", { "M.MMM": source });
    await t.throwsAsync(cm.run("&{popup m}"), { message: (text) => text.startsWith(message) });
  }
});

test.serial("a faulty definition gets a warning with its place, and costs only its own button", async (t) => {
  const warnings: string[] = [];
  t.teardown(cm.on((event) => event.type === "warning" && warnings.push(event.message)));
  for (const [source, message] of Object.entries({
    'BUTTON LEFT "a+\n   b{sek}"': "CMMOUSE.BDF:2:5: expected a control word",
    'BUTTON LEFT "{if //=// {then}[pf25]}"': "CMMOUSE.BDF:1:30: expected a host key word",
    'BUTTON LEFT "&{word"': "CMMOUSE.BDF:1:14: expected a closing brace",
  })) {
    t.true(await load(`${source}\nBUTTON RIGHT "{null}"`));
    t.true(warnings.pop()?.startsWith(message), message);
    t.true(await cm.click(at(1, 1), "RIGHT"));
    await t.throwsAsync(cm.click(at(1, 1)), { message: /^CMMOUSE.BDF:1:14: expected a/ });
  }
});

/** The script with pieces cut out, repeated or put in. */
function mangled(script: string) {
  const debris = fc.oneof(fc.constantFrom(..."{}[]&'\"+*;(),\n\0\x1b€", "&{", "{&", "99999999999", "-"), fc.string());
  const edit = fc.tuple(fc.nat(script.length), fc.nat(12), debris, fc.boolean());
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((text, [start, length, added, repeats]) => {
      return text.slice(0, start + (repeats ? length : 0)) + added + text.slice(start + (repeats ? 0 : length));
    }, script),
  );
}

/** One line, which points into the script. */
function isClear(error: unknown) {
  return error instanceof RealmodeError && /^\w+\.\w+:\d+:\d+: [^\p{C}]+$/u.test(error.message);
}

test("a mangled RAT program compiles or gets a clear error", (t) => {
  let refused = 0;
  const property = fc.property(fc.oneof(mangled(MNU), fc.uint8Array()), (source) => {
    try {
      return mkrat(source).length > 0;
    } catch (error) {
      refused++;
      return isClear(error);
    }
  });
  fc.assert(property, { numRuns: 600, seed: 8 });
  t.true(refused > 300);
});

test.serial("mangled BDF and MMM files load or get a clear error", async (t) => {
  let refused = 0;
  const refusal = (error: unknown) => (refused++, isClear(error));
  const property = fc.asyncProperty(fc.oneof(mangled(BDF), fc.uint8Array()), mangled(MMM), async (bdf, mmm) => {
    if (!(await load(bdf).catch(refusal))) return false;
    await load("", { "M.MMM": mmm });
    const shown = cm.run("&{popup m}").then(() => true, refusal);
    for (let open = 0; open < 4; open++) pcOf(machine).bios.keyBuffer.put(0x011b);
    return shown;
  });
  await fc.assert(property, { numRuns: 250, seed: 8 });
  t.true(refused > 150);
});

test("a mangled REXX program gets a clear error, or never calls LINEIN by itself", (t) => {
  const program = `a: parse value linein(f) with x(y)z /* c */; call 'LINEIN' "it's",\n 1\nif(x) then interpret linein(x)`;
  let refused = 0;
  const property = fc.property(mangled(program), (text) => {
    try {
      const [, code] = new RexxSource(text, [], "A.CMD").program([]).split("CmmMain_:");
      const outsideStrings = code.replace(/'[^']*'|"[^"]*"/g, (string) =>
        /^.linein.$/i.test(string) ? "linein" : "s",
      );
      return /linein:/i.test(code) || !/(?<![\w.!?@#$])linein\(|(^|;|then) *call +linein\b/im.test(outsideStrings);
    } catch (error) {
      refused++;
      return error instanceof RealmodeError && /^\{rexx\}: A\.CMD:\d+: [^\p{C}]+$/u.test(error.message);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 600), seed: 8 });
  t.true(refused > 100);
});
