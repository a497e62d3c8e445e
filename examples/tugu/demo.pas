{ A ball bounces over a picture whose colours turn. Any key ends it. }
program Demo;
uses Crt, Tugu;

const
  Size = 21;

var
  Colours: palarray;
  Page, Picture: Pointer;
  Ball: SpriteType;
  Title: string;
  Frame, Ring, X, Y, DX, DY: Integer;

procedure MakeBall;
begin
  InitSprite(Ball, Size, Size);
  GetMem(Picture, Size * Size + 4);
  for Frame := 0 to 7 do
  begin
    ClrBuf(0);
    for Ring := 0 to 10 do
    begin
      color := 254 + (Ring + Frame) div 4 mod 2;
      Circle(10, 10, Ring)
    end;
    GetImage(0, 0, Size - 1, Size - 1, Picture);
    InsertSpriteImage(Ball, Picture, Frame)
  end;
  KillImage(Picture)
end;

procedure DrawScene;
begin
  ClrBuf(0);
  for X := 0 to xmax do
  begin
    color := 1 + X * 100 div 127;
    Line(X, ymax, SW div 2, 70)
  end;
  for Ring := 1 to 6 do
  begin
    color := Ring * 40;
    Circle(50, 100, Ring * 6);
    Rectangle(270 - Ring * 6, 100 - Ring * 5, 270 + Ring * 6, 100 + Ring * 5)
  end;
  color := 254;
  RectangleFill(88, 10, 231, 53);
  color := 255;
  Title := 'TUGU';
  Textxy(nil, Title, 98, 18, 4)
end;

begin
  VGAMode;
  RainbowPal(Colours);
  for Ring := 1 to 3 do
  begin
    Colours[254, Ring] := 8 * Ring;
    Colours[255, Ring] := 63
  end;
  Page := NewBuf;
  SetCurBuf(Page);
  MakeBall;
  DrawScene;
  ClrPal(pal);
  SetRGBPal(pal);
  BufToScreen(Page);
  FadeIn(Colours, 0);

  X := 0; Y := 60; DX := 2; DY := 1;
  repeat
    DrawSprite(X, Y, Ball);
    WaitRetrace;
    SetRGBPal(Colours);
    BufToScreen(Page);
    UndrawSprite(X, Y, Ball);
    NextFrame(Ball);
    RotateForward(Colours, 1, 253);
    if (X + DX < 0) or (X + DX + Size > SW) then DX := -DX;
    if (Y + DY < 0) or (Y + DY + Size > SH) then DY := -DY;
    Inc(X, DX);
    Inc(Y, DY)
  until KeyPressed;
  ReadKey;

  FadeOut(Colours, 0);
  KillSprite(Ball);
  KillBuf(Page);
  SetMode(3)
end.
