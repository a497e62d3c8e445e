import { writeFiles } from "../../node/host/writing.js";
import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { choice, defineCommand, required, single, withDefault } from "../arguments/definition.js";
import { loadToolkit } from "../toolkit-loading.js";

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
