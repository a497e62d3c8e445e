// Assembled from either-call.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "either-call",
  segment: 0x0,
  origin: 0x0,
  labels: {
    start: 0x0,
  },
  base64:
    "UFWJ5VBTi14GLoB//eh1LC6LR/4B2IPAAztGBHUeLoB//A51B4zIO0YIdBCLRgSJRgKJXgSMTgZbWF3DW1hdg8QCww==",
};
