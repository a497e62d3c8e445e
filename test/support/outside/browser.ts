// Chromium and `realmode serve`, for tests and benchmarks.
import { buildSync, type BuildOptions } from "esbuild";
import { spawn } from "node:child_process";
import { extname, resolve } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { playerResources, serve, type Resource } from "../../../src/node/serve/server.js";
import { command } from "../prerequisites.js";

export const CHROMIUM = command("chromium");

const WITHOUT_NETWORK = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function startChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM.path, args: ["--disable-gpu", ...WITHOUT_NETWORK] });
}

/** Starts the built command on a free port. */
export function startServer(...args: string[]): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [resolve("dist/realmode.cjs"), "serve", "--port", "0", ...args]);
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve({ url: /http:\S+/.exec(line)?.[0] ?? "", stop: () => child.kill() }));
    child.once("close", (status) => reject(new Error(`realmode serve ended with ${status}: ${errors}`)));
  });
}

/** As a site's own bundler would, taking the package's exports for browsers. */
export function bundleForBrowser(input: Pick<BuildOptions, "stdin" | "entryPoints">): string {
  return buildSync({ ...input, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

/** Serves these files, and the player's folder as /realmode. */
export async function startSite(files: Record<string, string | Uint8Array>): Promise<{ url: string; stop(): void }> {
  const site = new Map<string, Resource>();
  for (const [path, resource] of playerResources("dist/web")) site.set(`/realmode${path}`, resource);
  for (const [name, content] of Object.entries(files)) {
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    site.set(name === "index.html" ? "/" : `/${name}`, { type, read: async () => content });
  }
  const { url, server } = await serve(site, [0]);
  return { url, stop: () => server.close() };
}
