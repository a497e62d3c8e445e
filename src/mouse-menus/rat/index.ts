// `realmode/toolkits/rat`
import { pcOf, type Machine } from "../../scripting/machine.js";
import { engineOf } from "../engine.js";
import { sourceLines } from "../source.js";
import { compile, isCompiled, readCompiled } from "./binary.js";
import { parseMenuProgram } from "./parser.js";
import { loadRat } from "./resident.js";

export interface RatOptions {
  /** The file's name, for messages. If it ends in .BIN, the file must be a compiled one. */
  readonly name?: string;
  /** The value of SNOW: "OFF" draws only as fast as a CGA could without flicker. */
  readonly snow?: string;
}

export interface LoadedRat {
  /** The command of the program's EXECUTE, which is the caller's to start. */
  readonly execute: string | undefined;
  unload(): void;
}

const USUAL_NAME = "MENU.MNU";

/** Compiles the text or bytes of a .MNU file into those of a .BIN file. */
export function mkrat(source: string | Uint8Array, { name = USUAL_NAME }: Pick<RatOptions, "name"> = {}): Uint8Array {
  return compile(source, name);
}

/** Makes a menu program resident, from its source or its compiled form, in place of any other. */
export function rat(machine: Machine, menu: string | Uint8Array, options: RatOptions = {}): LoadedRat {
  const { name = USUAL_NAME, snow } = options;
  const pc = pcOf(machine);
  const compiled = menu instanceof Uint8Array && (/\.bin$/i.test(name) || isCompiled(menu));
  const program = compiled ? readCompiled(menu, name) : parseMenuProgram(sourceLines(menu, name), name).program;
  loadRat(pc, program, snow);
  return { execute: program.execute ?? undefined, unload: () => engineOf(pc).unload("rat") };
}
