/* Uses each add-on library as its manual does. The exit code is the line of the first check that fails. */
#include <stdlib.h>
#include <string.h>
#include <wgt4.h>
#include <wgt3d.h>
#include <wgtflic.h>
#include <wgtjoy.h>
#include <wgtmenu.h>
#include <wgtsb.h>
#include <wgtscrol.h>
#include <wgtvesa.h>
#include <wspr.h>

#define CHECK(condition) if (!(condition)) return __LINE__

char *menubar[10] = {"File", "Edit"};
block sprites[3];
scrollsprite objects[2], loaded[2];
unsigned char cells[9] = {1, 1, 1, 1, 0, 1, 1, 1, 1};
int types[256];
point3d corner = {10, 0, 0}, turned;
joystick stick;
unsigned char status;

int main(void) {
  void far *status_at = &status;
  char *name;
  wgtmap map;
  wgtvoice voice;

  CHECK(wvesa_init(V640x480) == 0 && VESAmode.banksize == 65536L);
  vga256();
  minit();

  winitjoystick(&stick, 0);
  CHECK(wcheckjoystick() == 1 && wreadjoystick(&stick) && stick.buttons == 2);

  winit3d();
  move_x = 5;
  wsetrotation(0, 0, 90);
  wrotatepoints(&corner, &turned, 1);
  CHECK(turned.x == 5 && turned.y == 10);

  wcls(4);
  sprites[1] = wnewblock(0, 0, 7, 7);
  wcls(0);
  initspr();
  spriteon(1, 100, 100, 1);
  movex(1, "(8,2,0)");
  movexon(1);
  drawspr();
  CHECK(s[1].x == 108 && wgetpixel(108, 100) == 4);
  deinitspr();

  mapwidth[0] = mapheight[0] = 3;
  objects[1].on = objects[1].num = 1;
  objects[1].x = objects[1].y = 12;
  wsavemap(0, "a.wmp", cells, types, objects, 2);
  winitscroll(0, NORMAL, 0, 2, 2, sprites);
  map = wloadmap(0, "a.wmp", types, loaded);
  wscrollwindow(0, 4, 4);
  wshowobjects(0, 0, 1, sprites, loaded);
  wcopyscroll(0, 0, 0);
  CHECK(map[4] == 0 && wgetpixel(3, 3) == 4 && wgetpixel(7, 7) == 0 && wgetpixel(8, 8) == 4);
  wendscroll(0);
  wfreemap(map);

  CHECK(openflic("none.flc") == FLIC_NOTFOUND);

  dropdown[1].choice[0] = " Load ";
  dropdown[1].choice[1] = " Save ";
  initdropdowns();
  showmenubar();
  CHECK(checkmenu() == 11);
  removemenubar();

  name = wfilesel("wmp", "Load a map", 10, 10, NULL);
  CHECK(name && strcmp(name, "A.WMP") == 0);
  free(name);

  CHECK(winitsb(7) == 0 && wfindfm() == 0);
  setlib("game.dat");
  voice = wloadvoc("gem.voc");
  wplayvoc(voice);
  CHECK(sbstat == 255);
  while (sbstat) wretrace();
  wfreevoc(voice);
  fmsetstatus((unsigned) (long) status_at, (unsigned) ((long) status_at >> 16));
  wplaycmf(wloadcmf("tune.cmf"));
  CHECK(status == 255);
  wretrace();
  return 0;
}
