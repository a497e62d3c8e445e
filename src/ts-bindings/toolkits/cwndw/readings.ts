export const ABOUT = `Marietta Systems' windows, menus, entry fields, dates and record files for C. \`x\` is a row and
\`y\` a column, both from 1. Where the manual of version 1.03 and the library of version 2.01 disagree, we follow the
library, which the tests run beside ours. A program may keep the original \`c_wndw.h\` and \`c_ndx.h\`, with its own settings in them, under Turbo C and Microsoft C.

In TypeScript a field is \`{ value: "" }\`, a packed date is such a field of three characters, and \`FN[fh].record\` is
one too, with \`read\` and \`write\` for its bytes. In Pascal fields and dates are strings, and the tables are
\`WINDOW^\` and \`FN^\`.`;

export const READINGS = [
  `These follow the library against the manual. \`accept\` gives the code of the key that ended it. \`fileread\` and
  \`fileclos\` give 1 for success. \`disp_err\`, \`disp_msg\` and \`disp_qry\` open windows, and the first two wait for
  Esc. The read mode \`random\` is only for indexes. The format \`time\` is spelled \`_time\`, and cannot be edited.`,
  `An argument that the library refuses gives its error result. A guest first waits behind the library's message, unless
  \`ERRORMSG\` is 0; TypeScript gets no message, and an error is thrown for a DOS failure, a damaged file or Alt+X.`,
  `A line of text is read with a line feed at its end. \`append\` does not create a file. \`D_20XX\` starts at 10, so
  raise it for dates from 2010 on.`,
  "`check_f`, `file_err`, `isendch`, `mrtbrk` and `box_scrn` are barely documented, and do what their lines below say.",
  `Our header declares the variables and does not define them, so any number of modules may include it; assign to them
  before \`clr_scrn\`. F1 calls a C program's own \`helpscrn\` or \`helpmenu\`, but its own \`top_spot\` is not called.`,
  `The original's inner routines are not provided. Its \`c_ndx.h\` names four of them: \`cmrt_fw2\`, and \`dispdbfi\`, \`mapcache\`
  and \`mapblock\`, which its library lacks too. \`fptr\` in \`FN\` points to nothing, and \`ndxexprn\` gives fields but no codes for functions.`,
  `\`ftoascii\` has the three parameters of the header, not the four of the manual. In \`dispwrap\`, Enter and F10 ask whether to
  leave, as with the original. \`scrnline\` has no entry in the manual; ours copies the row that is named.`,
  "In NASM the files need far data, as near buffers come from a C program's heap.",
  `The screen differs from the original's in a few ways. There is no shareware notice, and the help texts are ours.
  \`Memory\` is the share of conventional memory that DOS has free. Only \`clr_scrn\`, \`top_spot\` and \`top_menu\` redraw
  the top line. Printing shows no message, nor does a key that a field or a menu refuses. A long message loses no
  character where its lines break.`,
  `Fields differ too. A whole \`c_number\` or \`db_number\` of zero always starts blank, where the original sometimes shows
  it. After Del or Backspace, a number may count as full one key sooner or later. \`acptmask\` and \`acptbig\` treat
  enabled keys, F2 and a full field just as \`accept\` does. Of equal menu items, typing finds the first. The years 1900
  and 2100 are not leap years.`,
  `Files differ from the original's as follows. \`append\` and \`recreate\` ignore the record number, as the manual says.
  A name may end in \`.MRT\`, and a line may end with a bare line feed. A crowded hashed file shows no message. Opening a
  file of another kind as a dBase file gives -1. A changed dBase file always ends with Ctrl-Z, and a positive number may
  fill its field.`,
  `Disk errors are not retried, and buffers are not flushed while a key is awaited. A program that ends without
  \`goodbye\` gets no message, and its files are completed all the same.`,
  `The original's \`hashmake\` starts the records one byte early, so that its own \`hashread\` finds no room. Ours
  starts them where the header says. The original places keys with its compiler's \`rand\`. Ours uses Microsoft C's, and Turbo C's for a Turbo C program that keeps the original header.`,
  `An index is held in memory and written when it is closed or saved, and a file may have more than seven. Its expression may add up fields, literals,
  \`UPPER\`, \`LOWER\`, \`LEFT\`, \`RIGHT\`, \`SUBSTR\`, \`STR\`, \`VAL\`, \`DTOC\` and \`DTOS\`. \`ndxrdex\` puts equal
  keys in the order of their records, as dBase does and the original does not.`,
];
