// What the add-on libraries add to the toolkit.
export const libraries = {
  headers: [] as string[],
  readings: [] as string[],
  constants: {},
  types: {},
  routines: {},
  aliases: {},
  handlers: {},
};
