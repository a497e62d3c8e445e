import { RealmodeError } from "../base/errors.js";
import { farPointer, linear, type FarPointer } from "../bus/address.js";
import type { FirmwareLayout, Memory } from "../bus/memory.js";

export type { FirmwareLayout };

/** An assembled module, as `npm run assemble` writes it to firmware/NAME/image.ts. */
export interface FirmwareImage<Label extends string = string> extends FirmwareLayout<Label> {
  readonly name: string;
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

/** Makes a module known to a machine. Its labels may move between releases, but the module itself may not. */
export function noteFirmware(memory: Memory, { name, segment, origin, labels }: FirmwareImage): void {
  const carried = memory.firmware.get(name);
  if (!carried) memory.firmware.set(name, { segment, origin, labels });
  else if (carried.segment !== segment || carried.origin !== origin) throw foreignFirmware(name, "lies elsewhere");
}

export function loadFirmware(memory: Memory, image: FirmwareImage): void {
  noteFirmware(memory, image);
  memory.loadRom(linear(image.segment, image.origin), imageBytes(image));
}

/** Host code finds a running machine's labels only this way, since its ROM may be older than `image`. */
export function labelOffset<Label extends string>(
  memory: Memory,
  image: FirmwareImage<Label>,
  label: NoInfer<Label>,
): number {
  const offset: number | undefined = (memory.firmware.get(image.name) ?? image).labels[label];
  if (offset === undefined) throw foreignFirmware(image.name, `has no entry "${label}"`);
  return offset;
}

export function labelPointer<Label extends string>(
  memory: Memory,
  image: FirmwareImage<Label>,
  label: NoInfer<Label>,
): FarPointer {
  return farPointer(image.segment, labelOffset(memory, image, label));
}

function foreignFirmware(name: string, fault: string): RealmodeError {
  return new RealmodeError(`the saved machine's ${name} firmware ${fault}; use the release that saved it`);
}
