# A program whose one function is, by its DWARF, its own next sibling.
  .file 1 "loop.c"
  .text
  .globl _start
_start:
  .loc 1 7
  nop

  .section .debug_abbrev
  .byte 1, 0x11, 1, 0x10, 0x17, 0, 0  # a unit, with children and a line table
  .byte 2, 0x2E, 1, 0x01, 0x13, 0, 0  # a function, with children and a sibling
  .byte 0

  .section .debug_info
unit:
  .long end - unit - 4
  .short 4
  .long 0
  .byte 8
  .byte 1
  .long 0
function:
  .byte 2
  .long function - unit
  .byte 0, 0
end:
