// What `realmode build` decides, with stand-ins for the compilers' files.
import test from "ava";
import { loadAllToolkits } from "../../src/cli/toolkit-listing.js";
import { MemoryDrive, type FileContents } from "../../src/drives/memory-drive.js";
import { recogniseCompiler } from "../../src/sdk/build/compiler.js";
import { explainLineEnds, explainMissingNames, reportsError } from "../../src/sdk/build/diagnosis.js";
import { planBuild, type BuildChoices } from "../../src/sdk/build/plan.js";

const all = await loadAllToolkits();
const TURBO_C = { "BIN/TCC.EXE": "", "BIN/MAKE.EXE": "", "INCLUDE/STDIO.H": "", "LIB/C0S.OBJ": "", "DEMO/X.H": "" };
const TURBO_PASCAL = { "TPC.EXE": "", "TURBO.TPL": "" };
const PCW = { "MAIN.C": '#include "pcwproto.h"\nmain() { vcls(); }' };

function plan(files: FileContents, tools: FileContents = TURBO_C, choices: BuildChoices = {}) {
  const made = planBuild(new MemoryDrive(files), recogniseCompiler(new MemoryDrive(tools), "tools"), all, choices);
  return { ...made, used: made.toolkits.map(({ name }) => name), written: Object.keys(made.supply.toWrite) };
}

test("a toolkit is found by its header, unit, object or library, and not in comments", (t) => {
  t.deepEqual(plan(PCW).used, ["pcw"]);
  t.deepEqual(plan({ "MAIN.C": '/* #include "pcwproto.h" */ main() { puts("vcls()"); }' }).used, []);
  t.deepEqual(plan({ "MAIN.C": "main() { uncrunch(); }", "M.BAT": "tcc main uncrun_n.obj" }).used, ["thedraw"]);
  const pascal = "{$L vidmem} uses Dos, { Tugu, } KMOUSE; begin end.";
  t.deepEqual(plan({ "MAIN.PAS": pascal }, TURBO_PASCAL).used.sort(), ["kmouse", "vidmem"]);
});

test("the header, or else the calls, tell WGT 4 from WGT 3.5", (t) => {
  const used = (header: string, call: string) => plan({ "A.C": `#include <${header}>\nmain() { ${call}; }` }).used;
  t.deepEqual(used("wgt4.h", "vga256()"), ["wgt"]);
  t.deepEqual(used("wgt.h", "vga256()"), ["wgt35"]);
  t.deepEqual(used("wgt.h", 'wouttextxy(0, 0, NULL, "a")'), ["wgt"]);
  t.deepEqual(used("wgt.h", 'wouttextxy(0, 0, "a", NULL)'), ["wgt35"]);
});

test("a header or unit of the project's own that only shares a name is no toolkit", (t) => {
  t.deepEqual(plan({ "MAIN.C": '#include "keys.h"\nmain() {}', "KEYS.H": "#define ESC 27" }).used, []);
  t.deepEqual(plan({ "MAIN.PAS": "uses Mouse; begin end.", "MOUSE.PAS": "unit Mouse;" }, TURBO_PASCAL).used, []);
});

test("nothing of the project's is replaced or hidden", (t) => {
  const { written } = plan({ ...PCW, "INC/KEYS.H": "own", "PCW.LIB": "own" });
  t.deepEqual(
    ["PCWPROTO.H", "KEYS.H", "PCW.LIB"].filter((name) => written.includes(name)),
    ["PCWPROTO.H"],
  );
  const magic = plan({ "MAIN.PAS": "uses Magic; begin end.", "GRAPH.TPU": "own" }, TURBO_PASCAL);
  t.deepEqual(magic.written.sort(), ["FONTS.PAS", "MAGIC.PAS", "VIDEO.PAS"]);
});

test("the recipe is the makefile, or the batch file that compiles, and it names the model", (t) => {
  const choice = (files: FileContents, choices?: BuildChoices) => {
    const { recipe, model } = plan({ ...PCW, ...files }, TURBO_C, choices);
    return [recipe.title, model];
  };
  t.deepEqual(choice({}), [undefined, "large"]);
  t.deepEqual(choice({ MAKEFILE: "M = c\n# -ml\na:\n\ttcc -m$(M) main", "X.BAT": "tcc -ml" }), ["MAKEFILE", "compact"]);
  t.deepEqual(choice({ MAKEFILE: "a:\n\tgcc main.c", "X.BAT": "tcc main", "RUN.BAT": "main" }), ["X.BAT", "small"]);
  t.deepEqual(choice({ "GO.BAT": "make -fa.mak", "A.MAK": "a:\n\ttcc -mm", "B.MAK": "a:\n\ttcc -ml" }), [
    "GO.BAT",
    "medium",
  ]);
  t.deepEqual(choice({ "X.BAT": "tcc %1", "TURBOC.CFG": "-mh" }, { args: ["main"] }), ["X.BAT", "large"]);
  t.throws(() => choice({ "X.BAT": "tcc a", "Y.BAT": "tcc b" }), { message: /any of X.BAT, Y.BAT .* --exec/ });
});

test("complaints are told from ordinary output", (t) => {
  const complaints = ["Error main.c 3: Oops", "Error: Undefined symbol _a", "A.C(3) : error C2065: 'a'", "Fatal: no"];
  const others = ["Error messages:    None", "error.c:", "0 Severe  Errors", "Warning error.c 3: Oops"];
  t.deepEqual([...complaints, ...others].filter(reportsError), complaints);
});

test("a missing name is explained by its cause", (t) => {
  const explain = (symbol: string) => explainMissingNames(`Undefined symbol ${symbol} in module a.c`, "c", all, [])[0];
  t.regex(explain("_qputs"), /^qputs is in the toolkit pcw; give --toolkit pcw/);
  t.regex(explain("_QPuts"), /where it is spelt qputs/);
  t.regex(explain("qputs(int,int)"), /extern "C"/);
  t.regex(explain("_PCW_LIB_for_medium_model"), /--model medium/);
  t.regex(explain("_nothing"), /^no toolkit has nothing/);
});

test("sources with Unix line ends are named, for the compiler that misreads them", (t) => {
  const { project } = plan({ "MAIN.C": "main() {}\r\n", "SUB/UNIX.H": "#define A 1\n", "ONE.H": "int a;" });
  const explain = (banner: string) =>
    explainLineEnds(project, recogniseCompiler(new MemoryDrive({ "TCC.EXE": banner }), "tools"));
  t.regex(explain("Turbo C  Version 2.01") ?? "", /convert SUB\\UNIX\.H to CR LF/);
  t.is(explain("Turbo C++  Version 1.01"), undefined);
});
