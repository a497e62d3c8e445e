// What the add-on libraries add to the toolkit's globals and memory.
export const libraryVariables = {};

export function libraryState(): object {
  return {};
}
