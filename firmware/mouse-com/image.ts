// Assembled from mouse-com.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "mouse-com",
  segment: 0x0,
  origin: 0x100,
  labels: {
  },
  base64:
    "mgAAAPW4AEzNIQ==",
};
