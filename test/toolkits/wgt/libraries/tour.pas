{ Uses the add-on libraries that take arrays, records and strings, and ends with its music playing. }
uses wgt;

const
  titles: array[0..1] of string[4] = ('File', 'Edit');

var
  images: array[0..1] of block;
  stick: joystick;

procedure check(condition: Boolean; code: Integer);
begin
  if not condition then Halt(code);
end;

begin
  vga256;
  minit;
  winitjoystick(stick, 0);
  check((wreadjoystick(stick) = 1) and (stick.buttons = 2), 1);

  wcls(4);
  images[1] := wnewblock(0, 0, 7, 7);
  wcls(0);
  sprites := @images;
  initspr;
  spriteon(1, 100, 100, 1);
  movex(1, '(8,2,0)');
  movexon(1);
  drawspr;
  check((s[1].x = 108) and (wgetpixel(108, 100) = 4), 2);
  deinitspr;

  menubar[0] := @titles[0];
  menubar[1] := @titles[1];
  dropdown[1].choice[0] := @titles[0];
  dropdown[1].choice[1] := @titles[1];
  initdropdowns;
  showmenubar;
  check(checkmenu = 11, 3);

  check(wfilesel('dat', 'Load', 10, 10, nil) = 'GAME.DAT', 4);

  check(winitsb(7) = 0, 5);
  setlib('game.dat');
  wplayvoc(wloadvoc('gem.voc'));
  check(sbstat = 255, 6);
  while sbstat <> 0 do wretrace;
  wplaycmf(wloadcmf('tune.cmf'));
  check(fmstat = 255, 7);
  wretrace;
end.
