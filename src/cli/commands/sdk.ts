import { writeSdk } from "../../node/sdk-folder.js";
import { CATALOGUE } from "../../ts-bindings/toolkits/catalogue.js";
import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { choice, defineCommand, required, single, withDefault } from "../arguments/definition.js";
import { report } from "../exit.js";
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
    const declared = await loadToolkit(toolkit);
    const files = generateSdk(declared, model, { originalLibraries: true });
    const authorsOwn = Object.hasOwn(CATALOGUE, declared.name) ? [] : Object.keys(declared.sdk?.files?.(model) ?? {});
    const { written, kept } = writeSdk(out, files, authorsOwn);
    console.log(`Wrote ${written.join(", ") || "nothing"} to ${out}`);
    const others = Object.entries(declared.sdk?.libraries ?? {}).filter(([, own]) => own !== model && own !== "any");
    if (others.length > 0)
      console.log(`With another --model: ${others.map(([name, own]) => `${name} (${own})`).join(", ")}`);
    if (kept.length > 0) report(`left your own ${kept.join(", ")} in place; move them away to get ours`);
  },
});
