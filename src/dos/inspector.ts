/**
 * What the shell asks of the built-in DOS directly, since INT 21h has no call for it. Asking takes no emulated time,
 * and a name that leads to no file gives false or undefined.
 */
export interface FileInspector {
  /** Whether two names lead to one file, as they may through a link or a second drive letter. */
  isSameFile(first: string, second: string): boolean;
  /** Whether a file on a disk image could not grow to a size. Other drives do not know their room for certain. */
  lacksRoom(path: string, size: number): boolean;
  /** Whether a write through one of the running program's handles has found the disk full since the file was opened. */
  hasOverflowed(handle: number): boolean;
  /** What a program is, such as "a Windows program", if it is made for another system. */
  describeForeign(path: string): string | undefined;
  /** A value that changes whenever the file's content may have. */
  revisionOf(path: string): string | undefined;
  /** The first bytes of a file. */
  peek(path: string, most: number): Uint8Array | undefined;
}
