// The new process of `restoreAtRandom`: restores each snapshot that it is sent, and sends back how its run ended.
import { launch } from "../../src/node/launch.js";
import { finish } from "./outcome.js";
import type { Errand } from "./random-moments.js";

process.on("message", async ({ snapshot, inputs, end }: Errand) => {
  try {
    const machine = await launch({ restore: snapshot });
    process.send?.(await finish(machine, inputs, end));
    await machine.close();
  } catch (error) {
    process.send?.(String(error));
  }
});
process.send?.("ready");
