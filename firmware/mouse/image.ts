// Assembled from mouse.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "mouse",
  segment: 0xf500,
  origin: 0x0,
  labels: {
    install: 0x0,
    service: 0x11,
    irq: 0x5b,
    handlerReturn: 0x7c,
    irqDone: 0x8d,
    video: 0x97,
    disk: 0xa6,
    version: 0xb3,
    copyright: 0xb5,
    initializationFile: 0xcb,
    profiles: 0xd5,
    profileThresholds: 0xd9,
    profileFactors: 0x159,
    profileNames: 0x1d9,
    profilesEnd: 0x219,
  },
  base64:
    "/jgNbW91c2UuaW5zdGFsbMvrN1WJ5VYGHgeLdgyLBIt2Cosci3YIiwyLdgaLFM0zi3YMiQSLdgqJHIt2CIkMi3YGiRQHXl3KCAD+OA1tb3Vz" +
    "ZS5zZXJ2aWNlz1BTUVJWV1UeBrAg5qDmIPz7/jgLbW91c2UuZXZlbnTrEfr+OA1tb3VzZS5oYW5kbGVkBx9dX15aWVtYz/44C21vdXNlLnZp" +
    "ZGVvz/44Cm1vdXNlLmRpc2sIBXJlYWxtb2RlIG1vdXNlIGRyaXZlcgBNT1VTRS5JTkkAAQEBAX9/f39/f39/f39/f39/f39/f39/f39/f39/" +
    "f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/f39/" +
    "f39/f39/f39/f39/f39/f39/f39/EBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQ" +
    "EBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBBVbmFjY2VsZXJhdGVk" +
    "ICAgVW5hY2NlbGVyYXRlZCAgIFVuYWNjZWxlcmF0ZWQgICBVbmFjY2VsZXJhdGVkICAg",
};
