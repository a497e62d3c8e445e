import type { CommandModule } from "yargs";

export const toolkitsCommand: CommandModule<object, { json?: boolean }> = {
  command: "toolkits",
  describe: "List the toolkits",
  builder: (yargs) => yargs.option("json", { type: "boolean", describe: "Print every name of each toolkit as JSON" }),
  async handler({ json }) {
    const { listToolkits } = await import("../toolkit-listing.js");
    const listings = await listToolkits();
    if (json) return console.log(JSON.stringify(Object.fromEntries(listings.map(({ name, names }) => [name, names]))));
    const width = Math.max(...listings.map(({ name }) => name.length));
    for (const { name, title, names } of listings) {
      console.log(`${name.padEnd(width)}  ${String(names.length).padStart(3)} names  ${title}`);
    }
  },
};
