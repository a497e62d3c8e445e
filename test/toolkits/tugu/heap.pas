{ Uses TUGU beside the compiler's heap. The exit status names the first check that fails. }
program Heap;
uses Tugu;
type
  Bytes = array[1..100] of Byte;
  Header = record Width, Height: Word end;
var
  Image: ^Header;
  Next: ^Bytes;
  Fixed: record Image: array[1..604] of Byte; After: Byte end;
  Page, Other: Pointer;
  Sprite: SpriteType;
  Index: Integer;
  Before: LongInt;

procedure Check(Holds: Boolean; Status: Integer);
begin
  if not Holds then Halt(Status)
end;

function Free: LongInt;
begin
  Free := {$IFDEF FPC} 0 {$ELSE} MemAvail {$ENDIF}
end;

begin
  VGAMode;
  ClrBuf(9);
  Before := Free;

  { As the manual reserves memory. }
  GetMem(Image, 30 * 20 + 4);
  New(Next);
  FillChar(Next^, SizeOf(Bytes), 200);
  GetImage(10, 10, 40, 30, Image);
  Check((Image^.Width = 30) and (Image^.Height = 20), 1);
  for Index := 1 to SizeOf(Bytes) do Check(Next^[Index] = 200, 2);
  GetImage(10, 10, 40, 30, @Fixed.Image);
  Check(Fixed.After = 0, 3);
  KillImage(Image);

  { With room for both corners, and then with more room than the image takes. }
  GetMem(Image, 31 * 21 + 4);
  GetImage(10, 10, 40, 30, Image);
  Check((Image^.Width = 31) and (Image^.Height = 21), 4);
  GetImage(0, 0, 3, 3, Image);
  InitSprite(Sprite, 4, 4);
  InsertSpriteImage(Sprite, Image, 0);
  KillImage(Image);
  KillSprite(Sprite);

  { The program frees a block of TUGU's, and gets a smaller one in its place. }
  Page := NewBuf;
  FreeMem(Page, 64000);
  GetMem(Other, 8);
  GetImage(0, 0, 1, 1, Other);
  KillImage(Other);

  Dispose(Next);
  Check(Free = Before, 5)
end.
