import { readFileSync } from "node:fs";

/** Milliseconds. */
export interface Cost {
  wall: number;
  /** Of this process and its finished children. Children count only on Linux, in steps of 10 ms. */
  cpu: number;
}

const MILLISECONDS_PER_JIFFY = 10;

function childrenCpuTime(): number {
  if (process.platform !== "linux") return 0;
  const [user, system] = readFileSync("/proc/self/stat", "latin1").split(") ")[1].split(" ").slice(13);
  return (Number(user) + Number(system)) * MILLISECONDS_PER_JIFFY;
}

function costSoFar(): Cost {
  const { user, system } = process.cpuUsage();
  return { cpu: (user + system) / 1000 + childrenCpuTime(), wall: performance.now() };
}

/** Returns a function that gives the cost since this call. */
export function stopwatch(): () => Cost {
  const start = costSoFar();
  return () => {
    const now = costSoFar();
    return { wall: now.wall - start.wall, cpu: now.cpu - start.cpu };
  };
}

export function bestOf(runs: number, clock: keyof Cost, work: () => unknown): number {
  const times = Array.from({ length: runs }, () => {
    const elapsed = stopwatch();
    work();
    return elapsed()[clock];
  });
  return Math.min(...times);
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printRow(label: string, cells: string[]): void {
  console.log((label.padEnd(22) + cells.map((cell) => cell.padStart(13)).join("")).trimEnd());
}
