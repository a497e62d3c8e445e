import { image as stub } from "../../firmware/stub/image.js";
import { imageBytes } from "../services/firmware.js";
import { ModuleField, POINTER_SIZE } from "../ts-bindings/host/module-record.js";
import type { Routine } from "../ts-bindings/host/routine.js";
import { storedVariables, type AnyToolkit } from "../ts-bindings/host/toolkit.js";
import type { Variable } from "../ts-bindings/host/variables.js";
import { PASCAL_DIALECT, type Dialect, type MemoryModel } from "../ts-bindings/types/guest.js";
import { encodeLibrary } from "../formats/omf/omf-library.js";
import { encodeModule, type Fixup, type ObjectModule } from "../formats/omf/omf.js";
import { counted, u16 } from "../base/binary.js";
import { baseName, cDialect, cNameOf, initialBytes, modelSymbol, moduleStart } from "./outline.js";

const PUSH_CS = 0x0e;
const CALL_NEAR = 0xe8;
const JUMP_NEAR = 0xe9;

function entrySymbol(toolkit: AnyToolkit): string {
  return `realmode$${toolkit.name.replaceAll("-", "_")}`;
}

function codeSegmentOf(toolkit: AnyToolkit, { farCode }: Dialect): string {
  return farCode ? `RM_${baseName(toolkit).toUpperCase()}_TEXT` : "_TEXT";
}

/** The shared stub, the module record and the variables. */
function coreModule(toolkit: AnyToolkit, dialect: Dialect, marker?: string): ObjectModule {
  const symbols = [entrySymbol(toolkit), ...(marker ? [`_${marker}`] : [])];
  const variables = storedVariables(toolkit);
  const record = stub.labels.module;
  const fixups: Fixup[] = [];
  if (toolkit.usesProgramHeap) {
    const kind = dialect.farCode ? "pointer" : "offset";
    fixups.push({ offset: record + ModuleField.Allocate, kind, target: "_malloc" });
    fixups.push({ offset: record + ModuleField.Release, kind, target: "_free" });
  }
  let data: number[] = [];
  const publics = new Map<string, number>();
  for (const [index, entry] of variables.entries()) {
    const offset = record + ModuleField.Variables + index * POINTER_SIZE;
    const target = entry[1].replaceable ? `_${cNameOf(entry)}` : data.length;
    fixups.push({ offset, kind: dialect.farData ? "pointer" : "offset", target });
    if (entry[1].replaceable) continue;
    if (!entry[1].hidden || entry[1].cName) publics.set(`_${cNameOf(entry)}`, data.length);
    // The originals' own headers declare such variables `pascal`.
    if (dialect.pascalOrder && !entry[1].hidden) publics.set(cNameOf(entry).toUpperCase(), data.length);
    data = data.concat([...initialBytes(entry[1], dialect)]);
    if (data.length % 2 === 1) data.push(0);
  }
  const unfixed = (pointers: number): number[] => new Array<number>(pointers * POINTER_SIZE).fill(0);
  const code = [
    [...imageBytes(stub), ...moduleStart(dialect), ...unfixed(2)],
    [...u16(variables.length), ...unfixed(variables.length)],
    [toolkit.name, ...variables.map(([name]) => name)].flatMap(counted),
  ].flat();
  return {
    name: `rm_${baseName(toolkit)}`,
    codeSegment: codeSegmentOf(toolkit, dialect),
    code: { bytes: code, publics: new Map(symbols.map((symbol) => [symbol, stub.labels.start])) },
    fixups,
    data: data.length > 0 ? { bytes: data, publics } : undefined,
  };
}

/** Pushes a far pointer to the name by calling past it, then jumps to the shared stub. The last word awaits that. */
function routineCode(name: string): number[] {
  return [PUSH_CS, CALL_NEAR, ...u16(1 + name.length), ...counted(name), JUMP_NEAR, ...u16(0)];
}

function symbolOf({ pascalOrder }: Dialect, cName: string): string {
  return pascalOrder ? cName.toUpperCase() : `_${cName}`;
}

function routineModule(toolkit: AnyToolkit, dialect: Dialect, name: string, cName: string): ObjectModule {
  const bytes = routineCode(name);
  return {
    name: cName,
    codeSegment: codeSegmentOf(toolkit, dialect),
    code: { bytes, publics: new Map([[symbolOf(dialect, cName), 0]]) },
    fixups: [{ offset: bytes.length - 2, kind: "jump", target: entrySymbol(toolkit) }],
  };
}

/** The linker takes this only if the program has nothing of that name. */
function variableModule(toolkit: AnyToolkit, dialect: Dialect, entry: [string, Variable]): ObjectModule {
  return {
    name: cNameOf(entry),
    codeSegment: codeSegmentOf(toolkit, dialect),
    code: { bytes: [], publics: new Map() },
    fixups: [],
    data: { bytes: [...initialBytes(entry[1], dialect)], publics: new Map([[`_${cNameOf(entry)}`, 0]]) },
  };
}

/** Each routine is a module of its own, so that a program may use the names that it does not call for its own ends. */
export function cLibrary(toolkit: AnyToolkit, model: MemoryModel): Uint8Array {
  const dialect = cDialect(toolkit, model);
  const routines = Object.entries(toolkit.routines).filter(([, { macro }]) => macro === undefined);
  const replaceable = storedVariables(toolkit).filter(([, variable]) => variable.replaceable);
  return encodeLibrary([
    coreModule(toolkit, dialect, modelSymbol(toolkit, model)),
    ...replaceable.map((entry) => variableModule(toolkit, dialect, entry)),
    ...routines.map((entry) => routineModule(toolkit, dialect, entry[0], cNameOf(entry))),
  ]);
}

function wholeObject(toolkit: AnyToolkit, dialect: Dialect, symbol: (entry: [string, Routine]) => string): Uint8Array {
  const core = coreModule(toolkit, dialect);
  const bytes = [...core.code.bytes];
  const publics = new Map<string, number>();
  for (const entry of Object.entries(toolkit.routines)) {
    publics.set(symbol(entry), bytes.length);
    bytes.push(...routineCode(entry[0]));
    bytes.splice(-2, 2, ...u16(stub.labels.start - bytes.length));
  }
  return Uint8Array.from(encodeModule({ ...core, code: { bytes, publics } }));
}

/** One object with every routine. */
export function cObject(toolkit: AnyToolkit, model: MemoryModel): Uint8Array {
  const dialect = cDialect(toolkit, model);
  return wholeObject(toolkit, dialect, (entry) => symbolOf(dialect, cNameOf(entry)));
}

/** The same for Pascal's `{$L}` and far `external` declarations. It cannot hold variables. */
export function pascalObject(toolkit: AnyToolkit): Uint8Array {
  return wholeObject(toolkit, PASCAL_DIALECT, ([name]) => name);
}
