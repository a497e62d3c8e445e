// npm run vectors -- DIR
import { runVectors } from "./runner.js";

const { passed, failures } = runVectors(process.argv[2]);
for (const failure of failures) console.log(failure);
console.log(`${passed} passed, ${failures.length} failed`);
process.exitCode = failures.length > 0 || passed === 0 ? 1 : 0;
