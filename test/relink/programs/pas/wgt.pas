{ Ends with status 9, the colour of a copied pixel. }
uses wgt;
var
  Copy: block;
begin
  vga256;
  wsetcolor(9);
  wbar(10, 10, 20, 20);
  Copy := wnewblock(10, 10, 20, 20);
  wputblock(100, 100, Copy, 0);
  wfreeblock(Copy);
  Halt(wgetpixel(105, 105))
end.
