import { formatPointer } from "../../../bus/address.js";
import { addressOf } from "../../types/guest.js";
import type { AnyType } from "../../types/type.js";
import type { Routine } from "../routine.js";

const LONGEST_SHOWN_TEXT = 80;

function show(type: AnyType, value: unknown): string {
  if (typeof value === "string") return `"${value.slice(0, LONGEST_SHOWN_TEXT)}"`;
  if (typeof value === "number" && type.form === "pointer") return formatPointer(value);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
  if (type.form === "number") return JSON.stringify(value);
  const address = addressOf(value);
  return address === undefined ? "…" : formatPointer(address);
}

/** Such as `pcw qputs(row=1, string="Hi")`. */
export function describeCall(toolkit: string, name: string, routine: Routine, values: Record<string, unknown>): string {
  const shown = routine.parameters.map(({ name, type }) => `${name}=${show(type, values[name])}`);
  return `${toolkit} ${name}(${shown.join(", ")})`;
}

export function describeOutcome({ result }: Routine, value: unknown, failure: string | undefined): string {
  return (result.form === "nothing" ? "" : ` -> ${show(result, value)}`) + (failure ? ` failed: ${failure}` : "");
}
