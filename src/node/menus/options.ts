/** MOUSEKB, RAT and CM Mouse, resident from the start, and what CM Mouse's scripts may do on the host. */
export interface MenuOptions {
  /** MOUSEKB's options, such as "/H7 /L032"; "" for the standard ones. */
  readonly mousekb?: string;
  /** The path of a .MNU or .BIN file. */
  readonly rat?: string;
  /** The path of the primary .BDF file. The files that it uses lie beside or below it. */
  readonly cmmouse?: string;
  /** The only folder that file transfers and `{printscreen}` reach. */
  readonly transferFolder?: string;
  /** Lets `&{rexx}` run, in Regina. Its file functions reach the guest's drives. */
  readonly allowRexx?: boolean;
  /** The programs that `{sys}` may start, by the names that scripts use. */
  readonly allowPrograms?: readonly string[];
}

export function wantsMenus({ mousekb, rat, cmmouse, transferFolder, allowRexx, allowPrograms }: MenuOptions): boolean {
  return [mousekb, rat, cmmouse, transferFolder, allowRexx, allowPrograms].some((option) => option !== undefined);
}
