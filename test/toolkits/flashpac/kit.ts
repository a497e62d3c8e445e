import { toolkit } from "../../../src/ts-bindings/toolkits/flashpac/toolkit.js";
import { laterPcSigDiskette } from "../../support/outside/pcjs.js";
import { toolkitTests } from "../../support/toolkits.js";

export const tests = toolkitTests(toolkit);
export const ORIGINAL = laterPcSigDiskette("DISK1872");

type Output = { value: number };

/** What a routine leaves in its output parameters. */
export function outputs(count: number, call: (...outputs: Output[]) => unknown): number[] {
  const refs = Array.from({ length: count }, () => ({ value: 0 }));
  call(...refs);
  return refs.map(({ value }) => value);
}
