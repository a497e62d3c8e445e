import { farPointer, linear, type FarPointer } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";

/** An assembled module, as `npm run assemble` writes it to firmware/NAME/image.ts. */
export interface FirmwareImage<Label extends string = string> {
  readonly segment: number;
  readonly origin: number;
  readonly labels: Readonly<Record<Label, number>>;
  readonly base64: string;
}

export function imageBytes(image: FirmwareImage): Uint8Array {
  // Where there is a native decoder it saves milliseconds of every start.
  if (typeof Buffer === "function") return new Uint8Array(Buffer.from(image.base64, "base64"));
  const text = atob(image.base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function loadFirmware(memory: Memory, image: FirmwareImage): void {
  memory.loadRom(linear(image.segment, image.origin), imageBytes(image));
}

export function labelPointer<Label extends string>(image: FirmwareImage<Label>, label: NoInfer<Label>): FarPointer {
  return farPointer(image.segment, image.labels[label]);
}
