{ Ends with status 104, the sum of the position. }
uses Mouser;
begin
  PutMouseXY(80, 24);
  GetMXY;
  Halt(MouseX + MouseY)
end.
