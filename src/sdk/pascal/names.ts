import type { Routine } from "../../ts-bindings/host/routine.js";
import type { AnyToolkit } from "../../ts-bindings/host/toolkit.js";
import { pascalName } from "../../ts-bindings/types/aggregates.js";
import { pascalHeading } from "../../ts-bindings/types/callback.js";
import { definitionsOf, unitOf } from "../outline.js";

const SYSTEM_NAMES = ["Boolean", "Byte", "Char", "Integer", "LongInt", "Pointer", "ShortInt", "Word", "True", "False"];

/** Pascal ignores letter case, so names that differ in C can clash. The later of two gets a trailing underscore. */
export class PascalNames {
  private readonly taken: Set<string>;
  private readonly members: Map<string, string>;
  private readonly types: Map<string, string>;

  constructor(toolkit: AnyToolkit) {
    this.taken = new Set([unitOf(toolkit), ...SYSTEM_NAMES].map((name) => name.toLowerCase()));
    const claimAll = (names: string[]): Map<string, string> => new Map(names.map((name) => [name, this.claim(name)]));
    this.members = claimAll(Object.keys({ ...toolkit.routines, ...toolkit.variables }));
    this.types = claimAll(definitionsOf(toolkit).flatMap(({ name, pascal }) => (pascal === "" ? [] : [name])));
  }

  isFree(name: string): boolean {
    return !this.taken.has(name.toLowerCase());
  }

  claim(name: string): string {
    const free = this.isFree(pascalName(name)) ? pascalName(name) : this.claim(`${name}_`);
    this.taken.add(free.toLowerCase());
    return free;
  }

  /** Of a routine or a variable. */
  of(name: string): string {
    return this.members.get(name) ?? name;
  }

  /** Respells the types in a piece of text. A word before a colon is a field or a parameter. */
  spell(text: string): string {
    return text.replace(/\b\w+\b(?!:)/g, (word) => this.types.get(word) ?? word);
  }

  /** A parameter must not hide a type or its own function. */
  parameter(name: string, routine: string): string {
    const hidden = [routine, ...SYSTEM_NAMES, ...this.types.keys()].map((other) => other.toLowerCase());
    return hidden.includes(name.toLowerCase()) ? `a_${name}` : pascalName(name);
  }

  heading(name: string, { parameters, result }: Routine): string {
    const renamed = parameters.map(({ name: own, type }) => ({ name: this.parameter(own, name), type }));
    return this.spell(pascalHeading("#", renamed, result)).replace("#", name);
  }
}
