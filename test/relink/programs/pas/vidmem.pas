{ Ends with status 77, a pixel's colour. }
uses VidMem;
var
  Found: Byte;
begin
  InitMCGAMode;
  WritePixel(5, 2, 77);
  ReadVidMem(XYtoVM(5, 2), Found);
  Halt(Found)
end.
