/** Offsets in a program segment prefix. */
export const enum Psp {
  Parent = 0x16,
  Environment = 0x2c,
  Stack = 0x2e,
  HandlesPointer = 0x34,
  Tail = 0x80,
}
