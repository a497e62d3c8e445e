{ Ends with status 104, the sum of the position. }
uses FPMouse;
var
  Buttons, X, Y: Integer;
begin
  if MResetMouse(Buttons) = 0 then Halt(1);
  MSetPos(80, 24);
  MGetPos(Buttons, X, Y);
  Halt(X + Y)
end.
