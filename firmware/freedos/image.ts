// Assembled from freedos.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "freedos",
  segment: 0xf000,
  origin: 0x1000,
  labels: {
    program: 0x1000,
    start: 0x1005,
    dos: 0x1046,
    break: 0x1056,
    device: 0x1058,
  },
  base64:
    "6gUQAPC8AAb+OA1mcmVlZG9zLnN0YXJ0+/44D2ZyZWVkb3MubmV4dEpvYnIWzSH+OA9mcmVlZG9zLmpvYkRvbmXr1fTr0v44DGZyZWVkb3Mu" +
    "Y2FsbM/5y/////8AwBIAGABFTU1YWFhYMCbHRwMAAcs=",
};
