// Assembled from stub.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "stub",
  segment: 0x0,
  origin: 0x0,
  labels: {
    start: 0x0,
    withModule: 0x4,
    present: 0x12,
    firstCall: 0x18,
    signature: 0x42,
    message: 0x55,
    pushModule: 0x81,
    module: 0x84,
  },
  base64:
    "Dul9AFOJ4zaLXwIug38IAHQGW+ogAADwUVZXBo13vr8A8I7HMf+5EwD8Lqbh/AdfXll03g4fjVfRtAnNIbgBTM0hcmVhbG1vZGUgaG9zdCBj" +
    "YWxsc1RoaXMgcHJvZ3JhbSBuZWVkcyB0aGUgcmVhbG1vZGUgZW11bGF0b3IuDQok6ID/",
};
