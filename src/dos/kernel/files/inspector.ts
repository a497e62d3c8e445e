import { describeForeignProgram } from "../../../loader/executable.js";
import { DosCallError } from "../../calls.js";
import type { FileInspector } from "../../inspector.js";
import { Fault, faultOf } from "../errors.js";
import { MOST_PROGRAM_BYTES } from "../processes/program-loader.js";
import type { Handles } from "./handles.js";
import type { Identities } from "./identities.js";
import type { Location, Paths } from "./paths.js";

export function fileInspector(paths: Paths, identities: Identities, handles: Handles): FileInspector {
  function ask<Answer>(name: string, question: (file: Location) => Answer, mustKnow = false): Answer | undefined {
    try {
      const target = paths.resolve(name);
      return target.device || !paths.stat(target) ? undefined : question(target);
    } catch (error) {
      const fault = faultOf(error);
      if (mustKnow && [Fault.GeneralFailure, Fault.TooManyOpenFiles].includes(fault)) throw new DosCallError(fault);
      return undefined;
    }
  }
  // A file that a failing drive passes off as another would be emptied and then copied onto itself.
  const identityOf = (name: string): string | undefined => ask(name, (file) => identities.of(file), true);

  function largestSize(file: Location): number {
    const drive = paths.driveOf(file);
    if (!drive.volume) return Infinity;
    const { bytesPerSector, sectorsPerCluster, freeClusters } = drive.space();
    const clusterBytes = bytesPerSector * sectorsPerCluster;
    return (freeClusters + Math.ceil(paths.require(file).size / clusterBytes)) * clusterBytes;
  }

  return {
    isSameFile(first, second) {
      const identity = identityOf(second);
      return identity !== undefined && identity === identityOf(first);
    },
    lacksRoom: (name, size) => ask(name, (file) => size > largestSize(file)) ?? false,
    hasOverflowed: (handle) => handles.find(handle)?.overflowed ?? false,
    describeForeign: (name) => ask(name, (file) => describeForeignProgram(paths.readStart(file, MOST_PROGRAM_BYTES))),
    revisionOf: (name) => ask(name, (file) => identities.revisionOf(file)),
    peek: (name, most) => ask(name, (file) => paths.readStart(file, most)),
  };
}
