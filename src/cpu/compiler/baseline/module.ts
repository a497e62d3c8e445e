import type { CpuModel } from "../../cpu.js";
import type { Target } from "../builder.js";
import { Encoder } from "../wasm/encoder.js";
import { describeBaseline } from "./baseline.js";

/** The default model's baseline in base 64. The build defines it, since making one takes longer than many a run. */
declare const REALMODE_BASELINE: string | undefined;
export const PREBUILT_MODEL: CpuModel = "386";

/** A baseline depends on nothing but the model, so machines share it, and with it the work of optimising it. */
const modules = new Map<CpuModel, WebAssembly.Module>();

export function encodeBaseline(target: Target): Uint8Array<ArrayBuffer> {
  return new Encoder().encode(describeBaseline(target));
}

export function isBaselineAtHand(model: CpuModel): boolean {
  return modules.has(model) || prebuilt(model) !== undefined;
}

export function baselineModule(target: Target): WebAssembly.Module {
  const { model } = target.cpu;
  const text = prebuilt(model);
  const module = modules.get(model) ?? new WebAssembly.Module(text ? fromBase64(text) : encodeBaseline(target));
  modules.set(model, module);
  return module;
}

function prebuilt(model: CpuModel): string | undefined {
  return model === PREBUILT_MODEL && typeof REALMODE_BASELINE === "string" ? REALMODE_BASELINE : undefined;
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(text, "base64");
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
