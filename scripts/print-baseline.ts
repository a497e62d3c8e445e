// Prints the baseline that the build puts into the bundles: see src/cpu/compiler/baseline/module.ts.
import { createBus } from "../src/bus/bus.js";
import { encodeBaseline, PREBUILT_MODEL } from "../src/cpu/compiler/baseline/module.js";
import { FlagStates } from "../src/cpu/compiler/pending-flags.js";
import { SharedState } from "../src/cpu/compiler/shared-state.js";
import { Core } from "../src/cpu/core.js";

const cpu = new Core(createBus(), { model: PREBUILT_MODEL, fpu: false, engine: "auto" });
const state = new SharedState(cpu);
process.stdout.write(Buffer.from(encodeBaseline({ cpu, state, flagStates: new FlagStates(state) })).toString("base64"));
