import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../base/errors.js";
import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { choice, defineCommand, required, single, withDefault } from "../arguments/definition.js";
import { loadToolkit } from "../toolkit-loading.js";

function writeFiles(folder: string, files: Record<string, Uint8Array>): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new RealmodeError(`cannot write the SDK to ${folder} (${cause}); give --out a folder that can be written`);
  }
}

export const sdkCommand = defineCommand({
  name: "sdk",
  describe: "Write a toolkit's headers, library, Pascal unit and NASM include",
  operands: { toolkit: required(single("A name, or a module of your own", String)) },
  options: {
    model: withDefault(choice("The C compiler's memory model", Object.keys(MEMORY_MODELS) as MemoryModel[]), "large"),
    out: withDefault(single("The folder to write to", String), "."),
  },
  async run({ toolkit, model, out }) {
    const { generateSdk } = await import("../../sdk/sdk.js");
    const files = generateSdk(await loadToolkit(toolkit), model, { originalLibraries: true });
    writeFiles(out, files);
    console.log(`Wrote ${Object.keys(files).join(", ")} to ${out}`);
  },
});
