// Assembled from xms.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "xms",
  segment: 0xf680,
  origin: 0x0,
  labels: {
    control: 0x0,
    multiplex: 0x14,
    system: 0x25,
  },
  base64:
    "6wOQkJD+OAt4bXMuY29udHJvbMv+OA14bXMubXVsdGlwbGV4z/44Cnhtcy5zeXN0ZW3P",
};
