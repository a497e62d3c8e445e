import { MEMORY_MODELS, type MemoryModel } from "../../ts-bindings/types/guest.js";
import { choice, defineCommand, repeatable, required, single } from "../arguments/definition.js";
import { exit, report } from "../exit.js";
import { hostStreams } from "../host-streams.js";
import { pairs } from "../machine-options.js";
import { loadAllToolkits } from "../toolkit-listing.js";
import { loadToolkit } from "../toolkit-loading.js";

export const buildCommand = defineCommand({
  name: "build",
  describe: "Build an old project with its own compiler and the toolkits that it uses",
  operands: { folder: required(single("The folder with the sources", String)) },
  options: {
    compiler: required(single("PATH: the folder of Turbo C, Turbo Pascal, Microsoft C or QuickC", String)),
    tools: repeatable("PATH: a folder with more programs, such as an assembler; repeatable"),
    exec: repeatable("LINE: a DOS command to build with, in place of the makefile or batch file; repeatable"),
    model: choice(
      "The memory model, if not the one that the project names",
      Object.keys(MEMORY_MODELS) as MemoryModel[],
    ),
    toolkit: repeatable("NAME: a toolkit, or a module of your own, to use whatever the sources say; repeatable"),
    env: repeatable("NAME=VALUE: an environment variable; repeatable"),
  },
  takesDosArguments: true,
  async run({ folder, compiler, tools, exec, model, toolkit = [], env }, args) {
    const { buildFolder } = await import("../../node/build.js");
    const status = await buildFolder({
      ...{ folder, compiler, tools, model, args },
      commands: exec,
      env: Object.fromEntries(pairs("--env", "NAME=VALUE", env)),
      toolkits: await Promise.all(toolkit.map(loadToolkit)),
      known: await loadAllToolkits(),
      output: hostStreams.stdout.write,
      say: report,
    });
    await exit(status);
  },
});
