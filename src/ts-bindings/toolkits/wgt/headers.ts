/** Moves routines or variables to a library's own C header. A program that leaves it out may use their names. */
export function inHeader<Members extends Record<string, object>>(header: string, members: Members): Members {
  const moved = Object.entries(members).map(([name, member]) => [name, { ...member, header, replaceable: true }]);
  return Object.fromEntries(moved) as Members;
}
