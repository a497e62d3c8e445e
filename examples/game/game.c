/* Gem Run, on WGT. Left and Right run, Space jumps, Esc quits. */
#include <stdio.h>
#include <stdlib.h>
#include "wgt.h"
#include "wgtsb.h"
#include "wgtscrol.h"

enum { KEY_ESC = 1, KEY_SPACE = 57, KEY_LEFT = 75, KEY_RIGHT = 77 };
/* Scrolling windows. */
enum { BACKDROP, LEVEL };
/* Tile types. */
enum { SOLID = 1, GOAL };
/* Each has two pictures. The robot is object 0. */
enum { ROBOT = 5, SLIME = 7, GEM = 9, PICTURES = 11 };
enum { MOST_OBJECTS = 32 };
enum { SIZE = 16, BACKDROP_SIZE = 64, BACKDROP_TILES = 15, VIEW_HEIGHT = 192 };
/* In eighths of a pixel a frame. */
enum { JUMP_SPEED = 44, GRAVITY = 2, FASTEST_FALL = 48 };
enum { WHITE = 1 };

static color palette[256];
static block scenery[BACKDROP_TILES], pictures[PICTURES];
static int types[256], heading[MOST_OBJECTS];
static scrollsprite objects[MOST_OBJECTS], start, *robot = objects;
static wgtvoice jump_sound, gem_sound, ouch_sound;
static int gems, fall, won;
static long frames;

static void cut(char *name, int size, int count, block *tiles) {
  block page = wloadpcx256(name, palette);
  int across = 320 / size, tile, x, y;

  if (!page) {
    fprintf(stderr, "Cannot load %s from GAME.DAT.\n", name);
    exit(1);
  }
  wsetscreen(page);
  for (tile = 0; tile < count; tile++) {
    x = tile % across * size;
    y = tile / across * size;
    tiles[tile] = wnewblock(x, y, x + size - 1, y + size - 1);
  }
  wnormscreen();
  wfreeblock(page);
}

static int type_at(int x, int y) {
  return types[wgetworldblock(LEVEL, x, y)];
}

static int fits(int x, int y) {
  if (x < 0 || x + SIZE > mapwidth[LEVEL] * SIZE) return 0;
  return type_at(x + 2, y) != SOLID && type_at(x + SIZE - 3, y) != SOLID &&
         type_at(x + 2, y + SIZE - 1) != SOLID && type_at(x + SIZE - 3, y + SIZE - 1) != SOLID;
}

static void show_score(void) {
  char *hint = won ? "You made it! Esc quits." : "Arrows run, Space jumps";

  wgtprintf(0, VIEW_HEIGHT, NULL, " Gems %-2d %30s ", gems, hint);
}

static void play(wgtvoice voice) {
  wstopvoc();
  wplayvoc(voice);
}

static void restart(void) {
  play(ouch_sound);
  robot->x = start.x;
  robot->y = start.y;
  fall = 0;
}

static void move_robot(void) {
  int step = 2 * (kbdon[KEY_RIGHT] - kbdon[KEY_LEFT]), pixels, sign;

  if (fits(robot->x + step, robot->y)) robot->x += step;
  robot->num = ROBOT + (step == 0 ? 0 : (int) (frames >> 3) & 1);
  if (fits(robot->x, robot->y + 1)) {
    fall = min(fall + GRAVITY, FASTEST_FALL);
  } else if (kbdon[KEY_SPACE]) {
    fall = -JUMP_SPEED;
    play(jump_sound);
  }
  sign = fall < 0 ? -1 : 1;
  for (pixels = abs(fall) >> 3; pixels > 0 && fall != 0; pixels--) {
    if (fits(robot->x, robot->y + sign)) robot->y += sign;
    else fall = 0;
  }
  if (robot->y > VIEW_HEIGHT) restart();
  if (type_at(robot->x + SIZE / 2, robot->y + SIZE / 2) == GOAL) {
    won = 1;
    show_score();
  }
}

static void move_object(int index) {
  scrollsprite *object = &objects[index];
  int kind = object->num < GEM ? SLIME : GEM, ahead;

  object->num = kind + ((int) (frames >> 4) & 1);
  if (kind == SLIME && frames & 1) {
    ahead = object->x + SIZE / 2 + heading[index] * SIZE / 2;
    if (type_at(ahead, object->y) == SOLID || type_at(ahead, object->y + SIZE) != SOLID) heading[index] *= -1;
    object->x += heading[index];
  }
  if (!is_in_window(LEVEL, object->x, object->y, SIZE)) return;
  if (!soverlap(0, objects, pictures, index, objects, pictures)) return;
  if (kind == SLIME && fall <= 0) {
    restart();
    return;
  }
  object->on = 0;
  play(gem_sound);
  if (kind == GEM) gems++;
  else fall = -JUMP_SPEED / 2;
  show_score();
}

static void draw(void) {
  int furthest = mapwidth[LEVEL] * SIZE - 320;
  int left = max(0, min(robot->x - 152, furthest));

  wscrollwindow(BACKDROP, (left >> 1) - worldx[BACKDROP], 0);
  wscrollwindow(LEVEL, left - worldx[LEVEL], 0);
  wshowobjects(LEVEL, 0, MOST_OBJECTS - 1, pictures, objects);
  wcopyscroll(BACKDROP, 0, 0);
}

int main(void) {
  wgtmap backdrop_map, level_map;
  wgtsong song;
  int index;

  setlib("GAME.DAT");
  cut("BACKDROP.PCX", BACKDROP_SIZE, BACKDROP_TILES, scenery);
  cut("SHEET.PCX", SIZE, PICTURES, pictures);
  winitscroll(BACKDROP, NORMAL, 0, 320 / BACKDROP_SIZE, VIEW_HEIGHT / BACKDROP_SIZE, scenery);
  winitscroll(LEVEL, PARALLAX, BACKDROP, 320 / SIZE, VIEW_HEIGHT / SIZE, pictures);
  backdrop_map = wloadmap(BACKDROP, "BACKDROP.WMP", NULL, NULL);
  level_map = wloadmap(LEVEL, "LEVEL.WMP", types, objects);
  song = wloadcmf("TUNE.CMF");
  jump_sound = wloadvoc("JUMP.VOC");
  gem_sound = wloadvoc("GEM.VOC");
  ouch_sound = wloadvoc("OUCH.VOC");
  start = *robot;
  for (index = 0; index < MOST_OBJECTS; index++) heading[index] = -1;

  vga256();
  wsetpalette(0, 255, palette);
  wtextcolor(WHITE);
  wtexttransparent(TEXTFGBG);
  winitsb(7);
  wfindfm();
  wfmreset();
  installkbd();
  show_score();
  while (!kbdon[KEY_ESC]) {
    if (fmstat == 0) wplaycmf(song);
    if (!won) move_robot();
    for (index = 1; index < MOST_OBJECTS; index++) if (objects[index].on) move_object(index);
    draw();
    frames++;
    wretrace();
  }
  uninstallkbd();
  wdeinitsb();
  wfreecmf(song);
  wfreevoc(jump_sound);
  wfreevoc(gem_sound);
  wfreevoc(ouch_sound);
  wfreemap(backdrop_map);
  wfreemap(level_map);
  wendscroll(LEVEL);
  wendscroll(BACKDROP);
  wfreesprites(scenery, 0, BACKDROP_TILES - 1);
  wfreesprites(pictures, 0, PICTURES - 1);
  wsetmode(3);
  printf("%d gems in %ld frames\n", gems, frames);
  return 0;
}
