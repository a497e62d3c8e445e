/* Written as for WGT 3.5, with the arrays that its libraries expect. The exit status is the line of a failed check. */
#include <wgt.h>
#include <spr.h>
#include <scroll.h>

#define CHECK(condition) if (!(condition)) return __LINE__

block sprites[1001], blocks[1001];
int kbdon[100] = {0};
int kbdscanlist[100] = {72, 1};
unsigned char cells[9] = {1, 1, 1, 1, 0, 1, 1, 1, 1};

int main(void)
{
  vga256();
  CHECK(sizeof(sprit) == 308 && sizeof(scrollsprites) == 7);
  wcls(4);
  sprites[1] = blocks[1] = wnewblock(0, 0, 15, 15);
  wcls(0);

  initspr();
  spriteon(2, 100, 100, 1);
  erasespr();
  s[2].x = 200;
  drawspr();
  CHECK(wgetpixel(200, 100) == 4 && s[2].ox == 100);

  mapwidth = mapheight = 3;
  winitscroll(2, 2);
  wscrollwindow(8, 8, cells);
  wcopyscroll(0, 0);
  CHECK(wgetpixel(7, 7) == 4 && wgetpixel(8, 8) == 0 && spritewidth[1] == 16);
  wendscroll();

  wmovescreen(0, 0, 31, 31, left, 8);
  CHECK(wgetpixel(0, 8) == 0);
  installkbd();
  wouttextxy(0, 104, "Press Esc", NULL);
  while (!kbdon[1]) wretrace();
  uninstallkbd();
  return 0;
}
