// Assembled from gate.asm by `npm run assemble`. Do not edit.
export const image = {
  segment: 0xf000,
  origin: 0x0,
  labels: {
    signature: 0x0,
    jumpGate: 0x20,
    returnGate: 0x30,
    callGate: 0x40,
    waitLoop: 0x60,
    haltOnce: 0x6e,
    programEnd: 0x71,
    borrowed: 0x7c,
    entries: 0x8a,
    entered: 0x14a,
    interruptReturn: 0x157,
    farReturn: 0x158,
  },
  base64:
    "cmVhbG1vZGUgaG9zdCBjYWxscwABAAAAAAAAAAAAAAD+OAlob3N0LmNhbGwAAAAA/jgLdGFzay5yZXN1bWUAAFWJ5VCLRgKHRgqHRgaJRgKL" +
    "RgSHRgyHRgiJRgRYXevA+/T+OAlob3N0LnN0ZXD79Mv+OAhob3N0LmVuZP44C2hvc3QuYm9ycm936L0A6LoA6LcA6LQA6LEA6K4A6KsA6KgA" +
    "6KUA6KIA6J8A6JwA6JkA6JYA6JMA6JAA6I0A6IoA6IcA6IQA6IEA6H4A6HsA6HgA6HUA6HIA6G8A6GwA6GkA6GYA6GMA6GAA6F0A6FoA6FcA" +
    "6FQA6FEA6E4A6EsA6EgA6EUA6EIA6D8A6DwA6DkA6DYA6DMA6DAA6C0A6CoA6CcA6CQA6CEA6B4A6BsA6BgA6BUA6BIA6A8A6AwA6AkA6AYA" +
    "6AMA6AAA/jgKaG9zdC5lbnRyec/L",
};
