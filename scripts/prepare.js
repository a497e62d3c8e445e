// npm runs this before it packs the package or installs it from git. After `npm ci` in a checkout, the commands that
// need a build make their own.
import { execFileSync } from "node:child_process";

if (process.env.npm_command !== "ci") {
  execFileSync(process.execPath, ["scripts/build.js", "--if-stale", "--types"], { stdio: ["ignore", 2, 2] });
}
