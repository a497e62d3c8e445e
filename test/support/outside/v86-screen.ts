// Reads the picture out of v86's VGA card.

export interface Picture {
  kind: "text" | "graphics";
  /** In cells or pixels. */
  width: number;
  height: number;
  /** Row by row. A cell has its character in the low byte and its attribute above; a pixel is 0xRRGGBB. */
  points: Uint32Array;
}

interface Layer {
  screen_x: number;
  screen_y: number;
  buffer_y: number;
  buffer_height: number;
}

export interface V86Vga {
  graphical_mode: boolean;
  max_cols: number;
  max_rows: number;
  start_address: number;
  offset_register: number;
  vga_memory: Uint8Array;
  screen_width: number;
  screen_height: number;
  virtual_width: number;
  layers: Layer[];
  pixel_buffer: Uint8Array;
  attribute_mode: number;
  color_plane_enable: number;
  dac_map: Uint8Array;
  vga256_palette: Int32Array;
  complete_replot(): void;
  vga_replot(): void;
  update_layers(): void;
  update_vertical_retrace(): void;
}

const EIGHT_BIT_COLOUR = 0x40;

export function pictureOf(vga: V86Vga): Picture {
  return vga.graphical_mode ? graphicsOf(vga) : textOf(vga);
}

function textOf({ max_cols: width, max_rows: height, vga_memory, start_address, offset_register }: V86Vga): Picture {
  const cells = new Uint16Array(vga_memory.buffer);
  const stride = Math.max(width, 2 * offset_register);
  const cellAt = (index: number) => cells[start_address + Math.floor(index / width) * stride + (index % width)];
  return { kind: "text", width, height, points: Uint32Array.from({ length: width * height }, (_, at) => cellAt(at)) };
}

function graphicsOf(vga: V86Vga): Picture {
  vga.complete_replot();
  vga.vga_replot();
  vga.update_vertical_retrace();
  vga.update_layers();
  const { screen_width: width, screen_height: height, virtual_width: stride } = vga;
  const points = new Uint32Array(width * height);
  for (const layer of vga.layers) {
    for (let y = 0; y < layer.buffer_height; y++) {
      for (let x = Math.max(0, layer.screen_x); x < Math.min(width, layer.screen_x + stride); x++) {
        const pixel = vga.pixel_buffer[(layer.buffer_y + y) * stride + x - layer.screen_x];
        const entry =
          vga.attribute_mode & EIGHT_BIT_COLOUR ? pixel : vga.dac_map[pixel & vga.color_plane_enable] & 0x3f;
        points[(layer.screen_y + y) * width + x] = vga.vga256_palette[entry] & 0xffffff;
      }
    }
  }
  return { kind: "graphics", width, height, points };
}
