uses Tugu;
var
  Colours: palarray;
  Page, Picture, Loaded, Font: Pointer;
  Sprite: SpriteType;
  Before: LongInt;
  Words: string;
begin
  VGAMode;
  Page := NewBuf;
  SetCurBuf(Page);
  RainbowPal(Colours);
  Colours[9, 3] := 50;
  ClrBuf(9);
  color := 86;
  Circle(20, 20, 15);
  Line(-5, 0, 400, 150);
  GetMem(Picture, 41 * 41 + 4);
  GetImage(0, 0, 40, 40, Picture);
  PCXSaveImage('RING.PCX', Colours, Picture);
  Loaded := PCXLoadImage('RING.PCX', pal);
  PutImage(300, 180, Loaded);
  InitSprite(Sprite, 41, 41);
  InsertSpriteImage(Sprite, Picture, 0);
  KillImage(Picture);
  FreeMem(Loaded, 41 * 41 + 4);
  DrawSprite(100, 100, Sprite);
  LoadFont(Font, 'SAMPLE.TF');
  Words := 'Li i';
  Textxy(Font, Words, 200, 10, 5);
  BufToScreen(Page);
  SetCurBuf(VidPtr);
  PutPix(xmax, 0);
  Before := time;
  FadeIn(pal, 0);
  if (time - Before < 15) or (Sprite.NumFrames <> 1) or (SizeOf(Sprite) <> 74) then Halt(1);
  { The heap would run out if these were not freed. }
  for Before := 1 to 30 do
  begin
    KillBuf(Page);
    Page := NewBuf;
    if Page = nil then Halt(2)
  end
end.
