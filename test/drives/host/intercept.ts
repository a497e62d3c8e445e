// Stands between the product and node:fs. Tests that use it must be serial.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gets each call, by its name without "Sync", and decides whether and how the real one is made. */
export type Interceptor = (name: string, args: unknown[], real: (...args: unknown[]) => unknown) => unknown;

const BY_PATH = "access chmod lstat mkdir open readdir readlink rename rm rmdir stat unlink utimes".split(" ");
const BY_DESCRIPTOR = "close fchmod fchown fstat fsync ftruncate futimes read write writeFile".split(" ");

// Node loads its recursive removal when that is first used, and would keep for ever the calls that it finds then.
fs.rmSync(fs.mkdtempSync(join(tmpdir(), "realmode-")), { recursive: true });

export function hostError(code: string): Error {
  return Object.assign(new Error(`${code} (injected)`), { code, errno: -9999, syscall: "injected" });
}

export const takesPath = (name: string) => BY_PATH.includes(name) || name === "realpath";

/** Runs some work with every synchronous file call going through an interceptor. */
export async function intercepting<Result>(interceptor: Interceptor, work: () => Result): Promise<Awaited<Result>> {
  let isInside = false;
  const wrap = (owner: object, key: string, name: string) => {
    const real = owner[key];
    owner[key] = (...args: unknown[]) => {
      // Node builds some of these calls from others.
      if (isInside) return real(...args);
      isInside = true;
      try {
        return interceptor(name, args, real);
      } finally {
        isInside = false;
      }
    };
    return () => (owner[key] = real);
  };
  const undo = [...BY_PATH, ...BY_DESCRIPTOR].map((name) => wrap(fs, `${name}Sync`, name));
  undo.push(wrap(fs.realpathSync, "native", "realpath"));
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    for (const step of undo) step();
    syncBuiltinESMExports();
  }
}
