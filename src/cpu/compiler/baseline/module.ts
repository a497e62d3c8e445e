import type { CpuModel } from "../../cpu.js";
import type { Target } from "../builder.js";
import { Encoder } from "../wasm/encoder.js";
import { describeBaseline } from "./baseline.js";

/** The default model's baseline in base 64. The build defines it, since making one takes longer than many a run. */
declare const REALMODE_BASELINE: string;
export const PREBUILT_MODEL: CpuModel = "386";

/** A baseline depends on nothing but the model, so machines share it, and with it the work of optimising it. */
const modules = new Map<CpuModel, WebAssembly.Module>();

export function encodeBaseline(target: Target): Uint8Array<ArrayBuffer> {
  return new Encoder().encode(describeBaseline(target));
}

export function isBaselineAtHand(model: CpuModel): boolean {
  return modules.has(model) || isPrebuilt(model);
}

export function baselineModule(target: Target): WebAssembly.Module {
  const { model } = target.cpu;
  const module =
    modules.get(model) ??
    new WebAssembly.Module(isPrebuilt(model) ? fromBase64(REALMODE_BASELINE) : encodeBaseline(target));
  modules.set(model, module);
  return module;
}

/** Every start runs this, so it must not hold the text: that would land in the command's code cache. */
function isPrebuilt(model: CpuModel): boolean {
  return model === PREBUILT_MODEL && typeof REALMODE_BASELINE === "string";
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(text, "base64");
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
