{ The same calls are in vidmgr.test.ts, as TypeScript. }
uses VidMgr;

var
  Saved: array[1..72] of Byte;
  Key: string;
begin
  vm_init;
  vm_paintclearscreen(vm_mkcolor(LIGHTGRAY, BLUE));
  vm_frame(5, 2, 40, 10, YELLOW, vm_frame_double);
  Str(vm_getch, Key);
  vm_xprintfbetween(5, 40, 2, WHITE, ' Key ' + Key + ' ');
  vm_gettext(5, 2, 16, 4, Saved);
  vm_puttext(60, 20, 71, 22, Saved);
  vm_gotoxy(11, 12);
  vm_filleol(12, Ord('='));
  vm_printfcenter(14, '11,12 of 80');
  vm_puts(76, 16, 'wrapped text');
  vm_done
end.
