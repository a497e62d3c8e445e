import type { CpuModel } from "../../cpu.js";
import type { Target } from "../builder.js";
import { Encoder } from "../wasm/encoder.js";
import { describeBaseline } from "./baseline.js";

/** The default model's baseline in base 64. The build defines it, since making one takes longer than many a run. */
declare const REALMODE_BASELINE: string;
export const PREBUILT_MODEL: CpuModel = "386";

type Cpu = Target["cpu"];

/** Machines of one variant share a baseline, and with it the work of optimising it. */
const modules = new Map<string, WebAssembly.Module>();

function variantOf({ model, memory }: Cpu): string {
  return memory.isShared ? `${model} with shared memory` : model;
}

export function encodeBaseline(target: Target): Uint8Array<ArrayBuffer> {
  return new Encoder(target.cpu.memory.isShared).encode(describeBaseline(target));
}

export function isBaselineAtHand(cpu: Cpu): boolean {
  return modules.has(variantOf(cpu)) || isPrebuilt(cpu);
}

export function baselineModule(target: Target): WebAssembly.Module {
  const { cpu } = target;
  const module =
    modules.get(variantOf(cpu)) ??
    new WebAssembly.Module(isPrebuilt(cpu) ? fromBase64(REALMODE_BASELINE) : encodeBaseline(target));
  modules.set(variantOf(cpu), module);
  return module;
}

/** Every start runs this, so it must not hold the text: that would land in the command's code cache. */
function isPrebuilt(cpu: Cpu): boolean {
  return variantOf(cpu) === PREBUILT_MODEL && typeof REALMODE_BASELINE === "string";
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(text, "base64");
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
