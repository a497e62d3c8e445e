// An earlier release, built from this repository's history.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../../scripts/bundle.js";
import type { Need } from "./prerequisites.js";

export const FIRST_RELEASE = "cc287de";

export function history(commit: string): Need {
  const present = spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`]).status === 0;
  return { path: commit, description: `git, and commit ${commit}`, present, optionalInCi: false };
}

export async function importRelease(commit: string): Promise<typeof import("../../src/node/index.js")> {
  const folder = resolve("build/releases", commit);
  if (!existsSync(`${folder}/dist/index.js`)) {
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", commit, "src", "firmware"], { maxBuffer: 1 << 28 });
    execFileSync("tar", ["-x", "-C", folder], { input });
    bundle({ entryPoints: [`${folder}/src/node/index.ts`], outdir: `${folder}/dist` });
  }
  return import(pathToFileURL(`${folder}/dist/index.js`).href);
}
