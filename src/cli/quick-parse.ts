import { parseArgs } from "node:util";
import type { Options } from "yargs";

/**
 * Reads the plainest form of `[TARGET] [options] [-- arguments]` as yargs would, which takes longer to load than the PC
 * takes to boot. For anything else, faults and `--help` included, the answer is undefined: ask yargs.
 */
export function quickParse(args: string[], table: Record<string, Options>): Record<string, unknown> | undefined {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const options = Object.fromEntries(
    Object.entries(table)
      .filter(([, { type }]) => type === "string" || type === "boolean")
      .map(([name, { type, array }]) => [name, { type: type as "string" | "boolean", multiple: array === true }]),
  );
  try {
    const { values, positionals } = parseArgs({ args: args.slice(0, end), options, allowPositionals: true });
    const parsed: Record<string, unknown> = { target: positionals[0], "--": args.slice(end + 1) };
    for (const [name, option] of Object.entries(table)) {
      const given = values[name] ?? option.default;
      if (given === undefined) continue;
      if (option.choices && !option.choices.includes(given)) return undefined;
      parsed[name] = parsed[name.replace(/-./g, (dash) => dash[1].toUpperCase())] = option.coerce
        ? option.coerce(given)
        : given;
    }
    return positionals.length > 1 ? undefined : parsed;
  } catch {
    return undefined;
  }
}
