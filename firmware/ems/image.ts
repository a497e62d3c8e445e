// Assembled from ems.asm by `npm run assemble`. Do not edit.
export const image = {
  name: "ems",
  segment: 0xf600,
  origin: 0x0,
  labels: {
    request: 0x12,
    service: 0x13,
    callReturn: 0x22,
  },
  base64:
    "/////wDAEgASAEVNTVhYWFgwy/44C2Vtcy5zZXJ2aWNlz/44CmVtcy5yZXR1cm7P",
};
