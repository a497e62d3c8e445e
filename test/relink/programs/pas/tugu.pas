{ Ends with status 9, a pixel's colour. }
uses Tugu;
begin
  VGAMode;
  color := 9;
  PutPix(5, 2);
  Halt(GetPix(5, 2))
end.
