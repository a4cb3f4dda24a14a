/* The steps that every RRedline program takes: error handlers, a ring of command buffers, and the display. */
#ifndef FJORD_BOARD_H
#define FJORD_BOARD_H

#include <redline.h>

enum { kWidth = 640, kHeight = 480 };

extern v_handle verite;
extern v_cmdbuffer commands; /* the one that is being filled */
extern v_surface* display;
/* Null on a V1000. */
extern VL_SetSpecularEnable_Type set_specular_enable;

void open_board(v_u32 display_type);
void show_frame(void);
void close_board(void);

static inline v_s32 fixed(float number) { return (v_s32)(number * 65536); }

#endif
