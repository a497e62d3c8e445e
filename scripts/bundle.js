import { buildSync } from "esbuild";

/**
 * Bundles TypeScript entry points for Node. Tests and tools run bundled, as the product does, because only a bundle
 * has the enums of the hot paths inlined.
 */
export function bundle(options) {
  return buildSync({
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    chunkNames: "chunks/[name]-[hash]",
    logLevel: "warning",
    ...options,
  });
}
