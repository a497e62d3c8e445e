/** A CRC that takes the lowest bit first, with all of `inversion` flipped before and after. */
function reflectedCrc(polynomial: number, inversion: number): (bytes: Uint8Array) => number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
  return (bytes) => {
    let crc = inversion;
    for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
    return (crc ^ inversion) >>> 0;
  };
}

/** As in ZIP and ARJ. */
export const crc32 = reflectedCrc(0xedb88320, -1);
/** As in LHA. */
export const crc16 = reflectedCrc(0xa001, 0);
