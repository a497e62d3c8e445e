// Assembled from tasks.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "tasks",
  segment: 0xf000,
  origin: 0xf00,
  labels: {
    resume: 0xf00,
  },
  base64:
    "/jgLdGFzay5yZXN1bWU=",
};
