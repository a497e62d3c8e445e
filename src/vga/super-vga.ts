/**
 * What the VESA modes need beyond a VGA. It has no ports, so a program that probes for some maker's chip finds none
 * and disturbs nothing: only the BIOS sets it.
 */
export interface SuperVga {
  /** The VESA mode, or 0 while the card is a plain VGA. */
  mode: number;
  /** Which 64 KB the window shows. */
  bank: number;
  /** Wider than the CRTC's registers for the same. In pixels. */
  lineLength: number;
  start: number;
}

export const PLAIN_VGA: Readonly<SuperVga> = { mode: 0, bank: 0, lineLength: 0, start: 0 };
