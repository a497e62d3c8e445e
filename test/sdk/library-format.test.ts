import { encodeLibrary } from "../../src/formats/omf/omf-library.js";
import { encodeModule, type Fixup, type ObjectModule } from "../../src/formats/omf/omf.js";
import { testNeeding } from "../support/needs.js";
import { COMPILERS, runCompiler } from "../support/outside/period-compilers.js";

function moduleOf(name: string, size: number, target?: string): ObjectModule {
  const fixups: Fixup[] = target ? [{ offset: 0, kind: "offset", target }] : [];
  const code = { bytes: new Array<number>(size).fill(0), publics: new Map([[name, 0]]), fixups };
  return { name, codeSegment: "_TEXT", code };
}

testNeeding(COMPILERS.tc2)("TLINK 2.0 reads a module on whichever page near 16 KB it starts", async (t) => {
  const wanted = "a_module_with_a_long_name";
  const sizes = Array.from({ length: 24 }, (_, page) => 15_800 + 16 * page);
  const libraries = sizes.map((size) => encodeLibrary([moduleOf("filler", size), moduleOf(wanted, 4, "filler")]));
  t.true(libraries.some((library) => Buffer.from(library).toString("latin1", 0x3ff4, 0x3ff8) === "a_mo"));
  const files = Object.fromEntries(libraries.map((library, index) => [`L${index}.LIB`, library]));
  const commands = Object.keys(files).map((name) => `TLINK MAIN,,,${name}`);
  const main = Uint8Array.from(encodeModule(moduleOf("main", 4, wanted)));
  t.notRegex((await runCompiler(COMPILERS.tc2, commands, { ...files, "MAIN.OBJ": main })).output, /bad object/);
});
