import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CommandModule } from "yargs";
import { RealmodeError } from "../../base/errors.js";
import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { loadToolkit } from "../toolkit-loading.js";

interface SdkArguments {
  toolkit: string;
  model: MemoryModel;
  out: string;
}

function writeFiles(folder: string, files: Record<string, Uint8Array>): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new RealmodeError(`cannot write the SDK to ${folder} (${cause}); give --out a folder that can be written`);
  }
}

export const sdkCommand: CommandModule<object, SdkArguments> = {
  command: "sdk <toolkit>",
  describe: "Write a toolkit's headers, library, Pascal unit and NASM include",
  builder: (yargs) =>
    yargs
      .parserConfiguration({ "duplicate-arguments-array": false })
      .positional("toolkit", { type: "string", demandOption: true, describe: "A name, or a module of your own" })
      .options({
        model: {
          choices: Object.keys(MEMORY_MODELS) as MemoryModel[],
          default: "large" as MemoryModel,
          describe: "The C compiler's memory model",
        },
        out: { type: "string", requiresArg: true, default: ".", describe: "The folder to write to" },
      }),
  async handler({ toolkit, model, out }) {
    const { generateSdk } = await import("../../sdk/sdk.js");
    const files = generateSdk(await loadToolkit(toolkit), model, { originalLibraries: true });
    writeFiles(out, files);
    console.log(`Wrote ${Object.keys(files).join(", ")} to ${out}`);
  },
};
