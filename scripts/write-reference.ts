// Writes docs/toolkits/NAME.md from the declarations: npm run reference -- [NAME ...]
import { mkdirSync, writeFileSync } from "node:fs";
import { loadAllToolkits } from "../src/cli/toolkit-listing.js";
import { referencePage } from "../src/sdk/reference-page.js";
import { CATALOGUE } from "../src/ts-bindings/toolkits/catalogue.js";
import { COMPANIONS } from "../src/ts-bindings/toolkits/companions.js";

const chosen = process.argv.slice(2);
mkdirSync("docs/toolkits", { recursive: true });
for (const toolkit of await loadAllToolkits({ ...CATALOGUE, ...COMPANIONS })) {
  if (chosen.length > 0 && !chosen.includes(toolkit.name)) continue;
  writeFileSync(`docs/toolkits/${toolkit.name}.md`, referencePage(toolkit, !Object.hasOwn(COMPANIONS, toolkit.name)));
}
