uses wgt;

const
  star: array[0..4] of tpolypoint = (
    (x: 50; y: 0; sx: 0; sy: 0), (x: 80; y: 90; sx: 0; sy: 0), (x: 0; y: 35; sx: 0; sy: 0),
    (x: 100; y: 35; sx: 0; sy: 0), (x: 20; y: 90; sx: 0; sy: 0));

var
  palette: array[0..255] of color;
  top, bot: array[0..319] of Integer;
  spans: wscanpoly;
  screen, tile: block;
  name: string;

procedure Stripes(x1, x2, y: Integer); far;
begin
  wsetcolor(32 + y mod 8);
  whline(x1, x2, y);
end;

begin
  vga256;
  wreadpalette(0, 255, palette);
  wsetrgb(1, 63, 40, 0, palette);
  wsetpalette(0, 255, palette);
  screen := wnewblock(0, 0, 319, 199);
  wsetscreen(screen);
  wsetcolor(1);
  wfill_circle(20, 20, 15);
  wsetcolor(15);
  wputpixel(20, 20);
  if wems_open(4) = 0 then Halt(1);
  tile := wems_getdata(wems_storeblock(wnewblock(0, 0, 40, 40)));
  wsavepcx256('TILE.PCX', tile, palette);
  wems_close;
  tile := wloadpcx256('TILE.PCX', palette);
  wsline(0, 199, 319, 120, top);
  wsline(0, 199, 319, 199, bot);
  wwarp(0, 319, top, bot, tile);
  wscan_convertpoly(star, 5, spans);
  wdraw_scanpoly(100, 10, spans, Stripes);
  wfree_scanpoly(spans);
  wnormscreen;
  wcopyscreen(0, 0, 319, 199, screen, 0, 0, nil);
  wouttextxy(0, 104, nil, 'Name 1?');
  name := '';
  wstring(64, 104, name, 'Aad', 8);
  if name <> 'Ada' then Halt(2);
end.
