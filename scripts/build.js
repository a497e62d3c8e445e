// Builds dist/: the library and the command line.
import { existsSync } from "node:fs";
import { bundle } from "./bundle.js";

if (existsSync("src/node/index.ts")) bundle({ entryPoints: { index: "src/node/index.ts" }, outdir: "dist" });
