import { farPointer, offsetOf, type FarPointer } from "../../bus/address.js";
import type { GuestTask } from "../../services/tasks.js";
import { pascalName } from "./aggregates.js";
import { ADDRESS, addressOf, type Guest } from "./guest.js";
import {
  defineScalar,
  wrongArgument,
  type AnyType,
  type Parameter,
  type Type,
  type TypeFacts,
  type ValueOf,
} from "./type.js";

/** A function of the caller's, in either language: `yield* idle()`. */
export type Callback<Arguments extends unknown[], Result> = (...values: Arguments) => GuestTask<Result>;

type Values<List extends readonly Parameter[]> = { -readonly [Index in keyof List]: ValueOf<List[Index]["type"]> };

/** The words that pass scalar arguments, in the order of their pushing. */
function stackWords(guest: Guest, parameters: readonly Parameter[], values: readonly unknown[]): number[] {
  const groups = parameters.map(({ type }, index) => {
    const bits = type.pack?.(guest, values[index]) ?? 0;
    return type.size(guest.dialect) > 2 ? [bits >>> 16, bits & 0xffff] : [bits & 0xffff];
  });
  return (guest.dialect.pascalOrder ? groups : groups.reverse()).flat();
}

/** A pointer to a function with scalar parameters, or null. `name` is that of its procedural type in Pascal. */
export function callback<const List extends readonly Parameter[], Result>(
  name: string,
  parameters: List,
  result: TypeFacts<Result, unknown>,
): Type<Callback<Values<List>, Result> | null, ((...values: Values<List>) => Result) | null> {
  type Value = Callback<Values<List>, Result> | null;
  const at = (guest: Guest, target: FarPointer): Value => {
    function* call(...values: Values<List>): GuestTask<Result> {
      const bits = yield* guest.call(target, stackWords(guest, parameters, values));
      return result.unpack ? result.unpack(guest, bits) : result.blank();
    }
    return target === 0 ? null : Object.assign(call, { [ADDRESS]: target });
  };
  const cList = parameters.map(({ type }) => type.c("")).join(", ") || "void";
  // Turbo Pascal 4 has no procedural types, so its programs pass `@Name`.
  const pascalType = `{$IFDEF VER40} Pointer {$ELSE} ${pascalHeading("", parameters, result)} {$ENDIF}`;
  return defineScalar<Value, ((...values: Values<List>) => Result) | null>({
    c: (declarator) => result.c(`(REALMODE_CDECL *${declarator})(${cList})`),
    pascal: name,
    definitions: [{ name, c: "", pascal: `${name} = ${pascalType};` }],
    form: "pointer",
    size: (dialect) => (dialect.farCode ? 4 : 2),
    pack: (_, value) => addressOf(value) ?? 0,
    unpack: (guest, bits) =>
      at(guest, guest.dialect.farCode ? bits >>> 0 : offsetOf(bits) && farPointer(guest.codeSegment, bits)),
    at,
    blank: () => null,
    accept(given, where) {
      if (given === null) return null;
      if (typeof given !== "function") throw wrongArgument(where, "a function or null", given);
      return function* (...values) {
        return given(...values) ?? result.blank();
      };
    },
  });
}

/** Whether Pascal hands the host an argument's address in place of its value. */
export function passesAddressInPascal(type: AnyType): boolean {
  return type.pascalParameter !== undefined || type.form === "record" || type.form === "array";
}

function pascalParameter({ name, type }: Parameter): string {
  const safeName = pascalName(name);
  if (type.pascalParameter) return type.pascalParameter(safeName);
  return /^\w+$/.test(type.pascal) ? `${safeName}: ${type.pascal}` : `var ${safeName}`;
}

/** Such as "function GetPix(x: Integer; y: Integer): Byte". */
export function pascalHeading(name: string, parameters: readonly Parameter[], result: AnyType): string {
  const list = parameters.length > 0 ? `(${parameters.map(pascalParameter).join("; ")})` : "";
  if (result.form === "nothing") return `procedure ${name}`.trim() + list;
  return `${`function ${name}`.trim()}${list}: ${result.form === "text" ? "string" : result.pascal}`;
}
