import { image } from "../../firmware/mouse/image.js";
import { clamp } from "../base/numbers.js";
import { linear } from "../bus/address.js";
import type { Memory } from "../bus/memory.js";
import { imageBytes, labelOffset } from "../services/firmware.js";

export const PROFILE_COUNT = 4;
export const PROFILES_SIZE = image.labels.profilesEnd - image.labels.profiles;

const STEPS = 32;
const NAME_LENGTH = 16;
const UNIT_FACTOR = 16;

const { labels, segment } = image;

/** The acceleration curves. They lie in the driver's own segment, because programs are given pointers to them. */
export class AccelerationProfiles {
  constructor(private readonly memory: Memory) {}

  /** Without an argument, puts back the defaults. */
  load(bytes: Uint8Array = imageBytes(image).subarray(labels.profiles, labels.profilesEnd)): void {
    this.memory.loadRom(linear(segment, this.offsetOf("profiles")), bytes);
  }

  read(): Uint8Array {
    return this.memory.readBytes(linear(segment, this.offsetOf("profiles")), PROFILES_SIZE);
  }

  /** Of a label in the driver's segment. */
  offsetOf(label: keyof typeof labels): number {
    return labelOffset(this.memory, image, label);
  }

  nameOffset(profile: number): number {
    return this.offsetOf("profileNames") + (profile - 1) * NAME_LENGTH;
  }

  /** What a movement of so many mickeys is multiplied by. */
  factor(profile: number, speed: number): number {
    const index = clamp(profile, 1, PROFILE_COUNT) - 1;
    const byteAt = (offset: number): number => this.memory.read8(linear(segment, offset));
    const lastStep = clamp(byteAt(this.offsetOf("profiles") + index), 1, STEPS) - 1;
    let step = 0;
    while (step < lastStep && speed > byteAt(this.offsetOf("profileThresholds") + index * STEPS + step)) step++;
    return byteAt(this.offsetOf("profileFactors") + index * STEPS + step) / UNIT_FACTOR;
  }
}
