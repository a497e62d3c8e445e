/* Written as for Turbo C. The exit status names the first check that fails. */
#include <alloc.h>
#include <conio.h>
#include <dos.h>
#include <mem.h>
#include <wgt4.h>

color palette[256];
tpolypoint star[5] = { {50, 0}, {80, 90}, {0, 35}, {100, 35}, {20, 90} };
int top[320], bot[320];
wscanpoly spans;
char name[9];

void stripes(int x1, int x2, int y)
{
  wsetcolor(32 + y % 8);
  whline(x1, x2, y);
}

int main(void)
{
  struct time before, after;
  block screen, tile, spare;
  char *text;

  vga256();
  wreadpalette(0, 255, palette);
  wsetrgb(1, 63, 40, 0, palette);
  wsetpalette(0, 255, palette);
  screen = wnewblock(0, 0, 319, 199);
  wsetscreen(screen);
  wsetcolor(1);
  wfill_circle(20, 20, 15);
  abuf[20 * 320 + 20] = 15;
  wsavepcx256("TILE.PCX", tile = wnewblock(0, 0, 40, 40), palette);
  wfreeblock(tile);
  tile = wloadpcx256("TILE.PCX", palette);
  wsline(0, 199, 319, 120, top);
  wsline(0, 199, 319, 199, bot);
  wwarp(0, 319, top, bot, tile);
  wscan_convertpoly(star, 5, &spans);
  wdraw_scanpoly(100, 10, &spans, stripes);
  wfree_scanpoly(&spans);
  wnormscreen();
  wcopyscreen(0, 0, 319, 199, screen, 0, 0, NULL);
  wgtprintf(0, 104, NULL, "%s %i?", "Name", 1);
  wstring(64, 104, name, "Aad", 8);

  if (wloadblock("NONE") != NULL || wsaveblock("NO\\A", tile) != 1) return 1;
  if (wloadsprites(palette, "TILE.PCX", &spare, 0, 0) != -1) return 2;
  if ((text = lib2buf("TILE.PCX")) == NULL || text[0] != 10) return 3;
  free(text);
  if ((spare = farmalloc(70000L)) == NULL || farcoreleft() == 0) return 4;
  farfree(spare);
  gettime(&before);
  sound(440);
  delay(1000);
  nosound();
  gettime(&after);
  if (wtimer(before, after) < 94 || wtimer(before, after) > 106) return 5;
  randomize();
  if (random(1) != 0 || random(30000) == random(30000)) return 6;
  return strcmp(name, "Ada") ? 7 : 0;
}
