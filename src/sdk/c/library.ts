// Libraries and object files for the linkers of the time.
import { image as eitherCall } from "../../../firmware/either-call/image.js";
import { image as stub } from "../../../firmware/stub/image.js";
import { counted, u16 } from "../../base/binary.js";
import { encodeLibrary } from "../../formats/omf/omf-library.js";
import { encodeModule, type Fixup, type ObjectModule, type Section } from "../../formats/omf/omf.js";
import { imageBytes } from "../../services/firmware.js";
import { ModuleField, POINTER_SIZE } from "../../ts-bindings/host/module-record.js";
import { storedVariables, type AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import type { Variable } from "../../ts-bindings/host/variables.js";
import { PASCAL_DIALECT, type Dialect, type MemoryModel } from "../../ts-bindings/types/guest.js";
import {
  asCdecl,
  baseName,
  cDialect,
  cNameOf,
  cRoutinesOf,
  initialBytes,
  modelSymbol,
  moduleStart,
} from "../outline.js";

const PUSH_CS = 0x0e;
const CALL_NEAR = 0xe8;
const JUMP_NEAR = 0xe9;
const NEAR_CALL_SIZE = 3;
/** Where a far pointer's segment lies. */
const SEGMENT_HALF = 2;
const Code = {
  SaveDsAndLoadAx: [0x1e, 0x50, 0xb8], // PUSH DS; PUSH AX; MOV AX, word
  AxToDs: [0x8e, 0xd8], // MOV DS, AX
  StoreWord: [0xc7, 0x06], // MOV [address], word
  StoreDs: [0x8c, 0x1e], // MOV [address], DS
  RestoreDs: [0x58, 0x1f], // POP AX; POP DS
} as const;
const NO_CODE: Section = { bytes: [], publics: new Map(), fixups: [] };

type VariableEntry = [string, Variable];

function isPublic([, { hidden, cName, replaceable = false }]: VariableEntry): boolean {
  return !hidden || cName !== undefined || replaceable;
}

function isLinkedOnUse(entry: VariableEntry): boolean {
  return isPublic(entry) && entry[1].linkedOnUse === true;
}

/** Pushes a far pointer to the name by calling past it, then jumps to the shared stub. The last word awaits that. */
function routineCode(name: string): number[] {
  return [PUSH_CS, CALL_NEAR, ...u16(1 + name.length), ...counted(name), JUMP_NEAR, ...u16(0)];
}

/** The modules of one toolkit in one calling convention. */
class Modules {
  private readonly codeSegment: string;
  /** No C program can name it. */
  private readonly prefix: string;

  constructor(
    private readonly toolkit: AnyToolkit,
    private readonly dialect: Dialect,
  ) {
    this.codeSegment = dialect.farCode ? `RM_${baseName(toolkit).toUpperCase()}_TEXT` : "_TEXT";
    this.prefix = `${dialect.pascalOrder ? "rmp" : "rm"}$${baseName(toolkit)}$`;
  }

  /** The shared stub and the module record. Only a library can leave a variable out. */
  core({ marker, inLibrary = false }: { marker?: string; inLibrary?: boolean } = {}): ObjectModule {
    const { toolkit, dialect, codeSegment } = this;
    const variables = storedVariables(toolkit);
    const record = stub.labels.module;
    const heapRoutines: Fixup[] = [
      { offset: record + ModuleField.Allocate, kind: this.codePointer, target: "_malloc" },
      { offset: record + ModuleField.Release, kind: this.codePointer, target: "_free" },
    ];
    const addresses = variables.map((entry, index): Fixup => ({
      offset: record + ModuleField.Variables + index * POINTER_SIZE,
      kind: dialect.farData ? "pointer" : "offset",
      target: inLibrary && isLinkedOnUse(entry) ? this.placeSymbol(entry) : this.variableSymbols(entry)[0],
    }));
    const unfixed = (pointers: number): number[] => new Array<number>(pointers * POINTER_SIZE).fill(0);
    const bytes = [
      [...imageBytes(stub), ...moduleStart(dialect), ...unfixed(heapRoutines.length)],
      [...u16(variables.length), ...unfixed(variables.length)],
      [toolkit.name, ...variables.map(([name]) => name)].flatMap(counted),
    ].flat();
    const symbols = [this.entrySymbol, ...(marker ? [`_${marker}`] : [])];
    const publics = new Map(symbols.map((symbol) => [symbol, stub.labels.start]));
    const fixups = [...(toolkit.usesProgramHeap ? heapRoutines : []), ...addresses];
    return { name: this.entrySymbol, codeSegment, code: { bytes, publics, fixups } };
  }

  /** Each is a module of its own, so that a program may use the names that it does not call for its own ends. */
  routines(): ObjectModule[] {
    return this.routineSymbols().map(([symbol, name]) => {
      const opening = this.handOver(name);
      const bytes = [...opening.bytes, ...routineCode(name)];
      const jump: Fixup = { offset: bytes.length - 2, kind: "jump", target: this.entrySymbol };
      const code = { bytes, publics: new Map([[symbol, 0]]), fixups: [...opening.fixups, jump] };
      return { name: symbol, codeSegment: this.codeSegment, code, needs: this.linkedWith(name) };
    });
  }

  /** The linker takes a replaceable variable's module only if the program has nothing of that name. */
  publicVariables(): ObjectModule[] {
    const stored = storedVariables(this.toolkit);
    const all = stored.filter((entry) => isPublic(entry) && !isLinkedOnUse(entry));
    const alone = all.flatMap((entry) => (entry[1].replaceable ? [[entry]] : []));
    const groups = [all.filter(([, { replaceable }]) => !replaceable), ...alone];
    return [
      ...groups.flatMap((group) => this.dataModule(group)),
      ...stored.filter(isLinkedOnUse).flatMap((entry) => this.modulesOnUse(entry)),
    ];
  }

  /** Each convention has its own, since they may point at its routines. */
  hiddenVariables(): ObjectModule[] {
    return this.dataModule(storedVariables(this.toolkit).filter((entry) => !isPublic(entry)));
  }

  private dataModule(group: readonly VariableEntry[]): ObjectModule[] {
    if (group.length === 0) return [];
    return [{ name: this.prefix + group[0][0], codeSegment: this.codeSegment, code: NO_CODE, data: this.data(group) }];
  }

  data(variables: readonly VariableEntry[]): Section {
    let bytes: number[] = [];
    const publics = new Map<string, number>();
    const fixups: Fixup[] = [];
    for (const entry of variables) {
      const [offset, { pointsAt }] = [bytes.length, entry[1]];
      for (const symbol of this.variableSymbols(entry)) publics.set(symbol, offset);
      if (pointsAt) fixups.push({ offset, kind: this.codePointer, target: this.functionSymbol(pointsAt) });
      bytes = bytes.concat([...initialBytes(entry[1], this.dialect)]);
      if (bytes.length % 2 === 1) bytes.push(0);
    }
    return { bytes, publics, fixups };
  }

  /** Each public symbol with the name that it binds to. */
  routineSymbols(): [symbol: string, name: string][] {
    const own = cRoutinesOf(this.toolkit).map((entry): [string, string] => [this.symbolOf(cNameOf(entry)), entry[0]]);
    const aliases = Object.entries(this.toolkit.aliases ?? {})
      .map(([alias, name]): [string, string] => [this.symbolOf(alias), name])
      .filter(([alias, name]) => own.some((entry) => entry[1] === name) && !own.some(([symbol]) => symbol === alias));
    return [...own, ...aliases];
  }

  /**
   * Two modules that lie over each other. The record always needs an address, and takes it from the empty one. The one
   * with the variable's bytes is linked only for its name.
   */
  private modulesOnUse(entry: VariableEntry): ObjectModule[] {
    const place = this.placeSymbol(entry);
    const common = { codeSegment: this.codeSegment, code: NO_CODE, commonSegment: `${this.prefix}${entry[0]}$DATA` };
    return [
      { ...common, name: place, data: { ...NO_CODE, publics: new Map([[place, 0]]) } },
      { ...common, name: this.prefix + entry[0], data: this.data([entry]) },
    ];
  }

  /** Both conventions share it, as they share the variable. */
  private placeSymbol([name]: VariableEntry): string {
    return `rm$${baseName(this.toolkit)}$${name}$place`;
  }

  /** The variables that a call of the routine brings into the program. */
  private linkedWith(routine: string): string[] {
    const { header } = this.toolkit.routines[routine];
    const own = storedVariables(this.toolkit).filter((entry) => isLinkedOnUse(entry) && entry[1].header === header);
    return own.map((entry) => this.variableSymbols(entry)[0]);
  }

  /** Code that stores the addresses of the program's names in the toolkit's variables, and keeps every register. */
  private handOver(routine: string): Pick<Section, "bytes" | "fixups"> {
    const { toolkit, dialect } = this;
    const bytes: number[] = [];
    const fixups: Fixup[] = [];
    const emit = (opcode: readonly number[], kind: Fixup["kind"], target: string, distance = 0): void => {
      fixups.push({ offset: bytes.push(...opcode), kind, target });
      bytes.push(...u16(distance));
    };
    for (const entry of storedVariables(toolkit)) {
      const own = toolkit.routines[routine].handsOver?.[entry[0]];
      if (own === undefined) continue;
      const [pointer, target] = [this.variableSymbols(entry)[0], `_${own}`];
      if (dialect.farData) {
        emit(Code.SaveDsAndLoadAx, "segment", pointer);
        emit([...Code.AxToDs, ...Code.StoreWord], "offset", pointer, SEGMENT_HALF);
        emit([], "segment", target);
      } else if (entry[1].type.size(dialect) === POINTER_SIZE) emit(Code.StoreDs, "offset", pointer, SEGMENT_HALF);
      emit(Code.StoreWord, "offset", pointer);
      emit([], "offset", target);
      if (dialect.farData) bytes.push(...Code.RestoreDs);
    }
    return { bytes, fixups };
  }

  private get entrySymbol(): string {
    return `${this.prefix}$`;
  }

  private get codePointer(): Fixup["kind"] {
    return this.dialect.farCode ? "pointer" : "offset";
  }

  private symbolOf(cName: string): string {
    return this.dialect.pascalOrder ? cName.toUpperCase() : `_${cName}`;
  }

  /** Of a routine of the toolkit, or else of a function of the C library. */
  private functionSymbol(name: string): string {
    const { routines } = this.toolkit;
    return Object.hasOwn(routines, name) ? this.symbolOf(cNameOf([name, routines[name]])) : `_${name}`;
  }

  private variableSymbols(entry: VariableEntry): string[] {
    if (!isPublic(entry)) return [this.prefix + entry[0]];
    // A far Pascal original's own header declares its variables `pascal`.
    return [`_${cNameOf(entry)}`, ...(this.toolkit.farPascal ? [cNameOf(entry).toUpperCase()] : [])];
  }
}

/** A far Pascal toolkit has its routines as cdecl too, for programs that cannot make far Pascal calls. */
export function cLibrary(toolkit: AnyToolkit, model: MemoryModel): Uint8Array {
  const own = new Modules(toolkit, cDialect(toolkit, model));
  const cdecl = new Modules(toolkit, cDialect(asCdecl(toolkit), model));
  return encodeLibrary([
    ...(toolkit.farPascal ? [own.core({ inLibrary: true }), ...own.routines(), ...own.hiddenVariables()] : []),
    cdecl.core({ marker: modelSymbol(asCdecl(toolkit), model), inLibrary: true }),
    ...cdecl.routines(),
    ...cdecl.hiddenVariables(),
    ...own.publicVariables(),
  ]);
}

/** The core's code, then `helper`, then each routine. If there is a helper, every routine calls it first. */
function wholeCode(
  core: Section,
  symbols: readonly [symbol: string, name: string][],
  helper: Uint8Array = new Uint8Array(),
): Section {
  const bytes = [...core.bytes, ...helper];
  const publics = new Map<string, number>();
  for (const [symbol, name] of symbols) {
    publics.set(symbol, bytes.length);
    if (helper.length > 0) bytes.push(CALL_NEAR, ...u16(core.bytes.length - (bytes.length + NEAR_CALL_SIZE)));
    bytes.push(...routineCode(name));
    bytes.splice(-2, 2, ...u16(stub.labels.start - bytes.length));
  }
  return { bytes, publics, fixups: core.fixups };
}

/** One object with every routine and variable. */
export function cObject(toolkit: AnyToolkit, model: MemoryModel): Uint8Array {
  const modules = new Modules(toolkit, cDialect(toolkit, model));
  const core = modules.core();
  const variables = storedVariables(toolkit);
  const data = variables.length > 0 ? modules.data(variables) : undefined;
  return Uint8Array.from(encodeModule({ ...core, code: wholeCode(core.code, modules.routineSymbols()), data }));
}

/** For Pascal's `{$L}`, with `external` declarations that are near or far. It cannot hold variables. */
export function pascalObject(toolkit: AnyToolkit): Uint8Array {
  const { name, code } = new Modules(toolkit, PASCAL_DIALECT).core();
  const symbols = Object.keys(toolkit.routines).map((routine): [string, string] => [routine, routine]);
  // Turbo Pascal 4 and 5 take code from no segment but CODE and CSEG.
  return Uint8Array.from(
    encodeModule({ name, codeSegment: "CODE", code: wholeCode(code, symbols, imageBytes(eitherCall)) }),
  );
}
