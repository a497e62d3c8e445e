// Assembled from ansi.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "ansi",
  segment: 0xf6c0,
  origin: 0x0,
  labels: {
    output: 0x0,
    multiplex: 0xf,
  },
  base64:
    "/jgLYW5zaS5vdXRwdXTP/jgOYW5zaS5tdWx0aXBsZXjP",
};
