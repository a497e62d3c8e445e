import type { SevenZipModuleFactory } from "7z-wasm";
import type { ArchiveFormat } from "../identify.js";
import { ArchiveFault } from "./member.js";

const TYPE_SWITCHES: Readonly<Record<ArchiveFormat, string>> = { zip: "-tzip", arj: "-tarj", lha: "-tlzh" };

/**
 * Has 7-Zip write every member to its standard output, and cuts that into the given sizes. So no name from the archive
 * is ever used as a path, and the output cannot outgrow the headers. A member that failed comes back short or wrong.
 */
export async function unpackWithSevenZip(
  archive: Uint8Array,
  format: ArchiveFormat,
  sizes: readonly number[],
): Promise<Uint8Array[]> {
  const output = new Uint8Array(sizes.reduce((sum, size) => sum + size, 0));
  let length = 0;
  const createSevenZip = (await import("7z-wasm")).default as unknown as SevenZipModuleFactory;
  const sevenZip = await createSevenZip({
    stdin: () => null as unknown as number,
    stdout: (byte) => {
      if (length === output.length) throw new RangeError("more data than the headers promise");
      output[length++] = byte;
    },
    stderr: () => {},
    print: () => {},
    printErr: () => {},
  }).catch((error: unknown) => {
    if (!/out of memory/i.test(String(error))) throw error;
    throw new ArchiveFault("needs more address space to unpack; raise ulimit -v, or unpack it into a folder first");
  });
  sevenZip.FS.writeFile("/archive", archive);

  // Under Node, 7z-wasm leaves 7-Zip's status in the exit code of the whole process.
  const host = (globalThis as { process?: { exitCode?: unknown } }).process ?? {};
  const { exitCode } = host;
  try {
    sevenZip.callMain(["e", "-so", "-y", TYPE_SWITCHES[format], "/archive"]);
  } catch {
    // The checks on each member's size and CRC will name the one at fault.
  } finally {
    host.exitCode = exitCode;
  }

  let end = 0;
  return sizes.map((size) => output.subarray(end, Math.min(length, (end += size))));
}
