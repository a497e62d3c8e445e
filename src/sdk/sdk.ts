import { encodeCp437 } from "../base/cp437.js";
import { RealmodeError } from "../base/errors.js";
import type { AnyToolkit } from "../ts-bindings/host/toolkit.js";
import { MEMORY_MODELS, type MemoryModel } from "../ts-bindings/types/guest.js";
import { cHeaders } from "./c/headers.js";
import { cLibrary, cObject, pascalObject } from "./c/library.js";
import { nasmInclude } from "./nasm-include.js";
import { baseName, libraryOf, originalLibrariesOf, unitOf } from "./outline.js";
import { partialUnit, pascalUnit } from "./pascal/unit.js";

export interface SdkChoices {
  /** Adds a copy of the library under each name that the original had in this model. */
  readonly originalLibraries?: boolean;
}

type Files = Record<string, string | Uint8Array>;

function linkerFiles(toolkit: AnyToolkit, model: MemoryModel, { originalLibraries }: SdkChoices): Files {
  const { objectFiles = {}, pascalObjects = [] } = toolkit.sdk ?? {};
  const library = cLibrary(toolkit, model);
  const libraryNames = [libraryOf(toolkit), ...(originalLibraries ? originalLibrariesOf(toolkit, model) : [])];
  return Object.fromEntries([
    ...libraryNames.map((name) => [name, library]),
    ...Object.entries(objectFiles).map(([name, own]) => [name, cObject(toolkit, own)]),
    ...pascalObjects.map((name) => [name, pascalObject(toolkit)]),
  ]);
}

function pascalFiles(toolkit: AnyToolkit): Files {
  const { unitAliases = [], units = {}, companionUnits = [] } = toolkit.sdk ?? {};
  const whole = [toolkit, ...unitAliases.map((unit) => ({ ...toolkit, unit })), ...companionUnits];
  const sources = [
    ...whole.map((one) => [unitOf(one), pascalUnit(one)]),
    ...Object.entries(units).map(([name, part]) => [name, partialUnit(toolkit, name, part)]),
  ];
  return Object.fromEntries(sources.map(([unit, source]) => [`${unit.toLowerCase()}.pas`, source]));
}

/** The files that programs are built with, by name. Text is in code page 437 with CR LF line ends. */
export function generateSdk(
  toolkit: AnyToolkit,
  model: MemoryModel,
  choices: SdkChoices = {},
): Record<string, Uint8Array> {
  if (!Object.hasOwn(MEMORY_MODELS, model)) {
    throw new RealmodeError(`there is no memory model ${model}; use ${Object.keys(MEMORY_MODELS).join(", ")}`);
  }
  const files = {
    ...cHeaders(toolkit),
    ...linkerFiles(toolkit, model, choices),
    ...pascalFiles(toolkit),
    [`${baseName(toolkit)}.inc`]: nasmInclude(toolkit, model),
    ...toolkit.sdk?.files?.(model),
  };
  const encode = (contents: string | Uint8Array): Uint8Array =>
    typeof contents === "string" ? encodeCp437(contents.replace(/\r?\n/g, "\r\n")) : contents;
  return Object.fromEntries(Object.entries(files).map(([name, contents]) => [name, encode(contents)]));
}
