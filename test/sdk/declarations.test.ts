// What a toolkit can declare for the linker and for Pascal, tried with the compilers of the time.
import test from "ava";
import {
  address,
  byte,
  callback,
  declarations,
  defineToolkit,
  generateSdk,
  int,
  linearOf,
  text,
  variable,
  type Session,
} from "realmode/host-calls";
import { launch } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { buildWith, COMPILERS, type BuildOptions, type PeriodCompiler } from "../support/outside/period-compilers.js";

const source = callback("Source", [], int);
const variables = {
  scale: { ...variable("", int, 2), replaceable: true },
  table: { ...variable("", address().far), hidden: true },
  supplier: { ...variable("", source), hidden: true, pointsAt: "supply" },
  colour: { ...variable("", byte), pascalAlias: "Crt.TextAttr" },
};
type Context = Session<typeof variables>;
const { routine, calling } = declarations<Context>();

const toolkit = defineToolkit({
  name: "sample",
  title: "Sample",
  variables,
  context: (session: Context) => session,
  routines: {
    scaled: routine("", [int("value")], int, ({ globals }, { value }) => value * globals.scale),
    twice: { ...routine("", [int("value")], int, (_, { value }) => 2 * value), macro: "(2 * (value))" },
    first: {
      ...routine("", [], int, ({ memory, globals }) => memory.read16(linearOf(globals.table))),
      handsOver: { table: "numbers" },
    },
    supply: routine("", [], int, () => 1),
    supplied: calling("", [], int, function* ({ globals }) {
      return globals.supplier ? yield* globals.supplier() : 0;
    }),
    ask: calling("", [source("from")], int, function* (_, { from }) {
      return from ? yield* from() : 0;
    }),
    peek: routine("", [address().far("at")], int, ({ memory }, { at }) => memory.read8(linearOf(at))),
    shout: routine("", [text("words")], text, (_, { words }) => words.toUpperCase()),
    ink: routine("", [], int, ({ globals }) => globals.colour),
  },
  aliases: { times: "scaled" },
  sdk: {
    libraries: { "OLDL.LIB": "large", "OLDS.LIB": "small", "OLD.LIB": "any" },
    pascalUses: ["Crt"],
    pascalLeavesOut: ["ink"],
    units: { Inks: { names: ["ink", "scale"], initialization: "scale := 3" } },
  },
});

async function statusOf(tool: PeriodCompiler, program: string, options: BuildOptions = {}): Promise<number> {
  const built = await buildWith(tool, program, { toolkits: [toolkit], ...options });
  const machine = await launch({ drives: { C: { "MAIN.EXE": built.program } }, exec: "MAIN", toolkits: [toolkit] });
  return machine
    .waitForExit()
    .then(({ exitCode }) => exitCode)
    .finally(() => machine.close());
}

test("the original libraries are copies, for the chosen model and only when asked for", (t) => {
  const libraries = (files: object) => Object.entries(files).filter(([name]) => name.endsWith(".LIB"));
  const [own] = libraries(generateSdk(toolkit, "small"));
  t.deepEqual(libraries(generateSdk(toolkit, "small")), [own]);
  t.deepEqual(libraries(generateSdk(toolkit, "small", { originalLibraries: true })), [
    own,
    ["OLDS.LIB", own[1]],
    ["OLD.LIB", own[1]],
  ]);
});

const OWN_DECLARATIONS = `int scaled(int), times(int), twice(int), first(void), supplied(void);
int scale = 5, numbers[] = { 40 };
int supply(void) { return 100; }
int main(void) { return times(1) + twice(3) + first() + supplied(); }
`;

for (const tool of [COMPILERS.tc2, COMPILERS.msc5]) {
  testNeeding(tool)(`${tool.title}: a program with declarations and definitions of its own links`, async (t) => {
    for (const model of ["small", "huge"] as const) {
      const libraries = ["OLD.LIB", model === "small" ? "OLDS.LIB" : "OLDL.LIB"];
      t.is(await statusOf(tool, OWN_DECLARATIONS, { model, libraries }), 5 + 6 + 40 + 100, model);
    }
    t.is(await statusOf(tool, '#include "sample.h"\nint main(void) { return scaled(4) + supplied(); }\n'), 8 + 1);
  });
}

testNeeding(COMPILERS.msc5)("without the far keyword, a far pointer needs a model with far data", async (t) => {
  const program = '#include "sample.h"\nint main(void) { return peek("A"); }\n';
  t.is(await statusOf(COMPILERS.msc5, program, { options: "/Za" }), 65);
  await t.throwsAsync(statusOf(COMPILERS.msc5, program, { options: "/Za", model: "small" }), {
    message: /needs_far_peek/,
  });
});

const PARTS = `{$F+}
uses Crt, Sample, Inks;
function Seven: Integer; begin Seven := 7 end;
begin
  if (TextAttr <> 7) or (shout('ab') <> 'AB') then Halt(1);
  TextAttr := 30;
  Halt(ink + scaled(10) + ask({$IFDEF VER40}@{$ENDIF}Seven))
end.`;

for (const tool of [COMPILERS.tp4, COMPILERS.tp7]) {
  testNeeding(tool)(`${tool.title}: partial units share the main unit's variables, and Crt's`, async (t) => {
    t.is(await statusOf(tool, PARTS), 30 + 30 + 7);
  });
}
