import { defineCommand, flag } from "../arguments/definition.js";

export const toolkitsCommand = defineCommand({
  name: "toolkits",
  describe: "List the toolkits",
  operands: {},
  options: { json: flag("Print every name of each toolkit as JSON") },
  async run({ json }) {
    const { listToolkits } = await import("../toolkit-listing.js");
    const listings = await listToolkits({ dialects: !json });
    if (json) return console.log(JSON.stringify(Object.fromEntries(listings.map(({ name, names }) => [name, names]))));
    const width = Math.max(...listings.map(({ name }) => name.length));
    for (const { name, title, names } of listings) {
      console.log(`${name.padEnd(width)}  ${String(names.length).padStart(3)} names  ${title}`);
    }
  },
});
