#include "board.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kBuffers = 4, kDmaEntries = 64, kWords = 4096 };

v_handle verite;
v_cmdbuffer commands;
v_surface* display;
VL_SetSpecularEnable_Type set_specular_enable;

static v_cmdbuffer ring[kBuffers];
static int filling;

static void V_CDECL fail(v_handle board, v_routine routine, v_error error, int detail) {
  char function[64] = "?", text[64] = "?";
  (void)board, (void)detail;
  V_GetFunctionName(routine, function, sizeof function);
  V_GetErrorText(error, text, sizeof text);
  fprintf(stderr, "fjord: %s failed with %s\n", function, text);
  exit(1);
}

/* The library calls this too, when a buffer is full. */
static v_cmdbuffer V_CDECL issue(v_handle board, v_cmdbuffer full) {
  V_IssueCmdBufferAsync(board, full);
  filling = (filling + 1) % kBuffers;
  commands = ring[filling];
  while (V_QueryCmdBuffer(board, commands) == V_CMDBUFFER_INUSE) continue;
  return commands;
}

void open_board(v_u32 display_type) {
  V_RegisterErrorHandler(fail);
  VL_RegisterErrorHandler(fail);
  VL_OpenVerite(NULL, &verite);
  V_SetDisplayType(verite, display_type);
  if (display_type == V_FULLSCREEN_APP) V_SetDisplayMode(verite, kWidth, kHeight, 16, 60);
  for (int i = 0; i < kBuffers; ++i) {
    ring[i] = V_CreateCmdBuffer(verite, kDmaEntries, kWords);
    V_SetCmdBufferCallBack(ring[i], issue);
  }
  commands = ring[0];
  if (strstr(VL_GetExtensions(verite), " Specular "))
    set_specular_enable = (VL_SetSpecularEnable_Type)VL_GetExtensionFunction("VL_SetSpecularEnable");

  VL_CreateSurface(verite, &display, V_SURFACE_PRIMARY | V_SURFACE_Z_BUFFER, 3, V_PIXFMT_565, kWidth, kHeight);
  VL_ContextInit(&commands);
  VL_InstallDstBuffer(&commands, display);
  VL_InstallZBuffer(&commands, display);
}

/* A window shares the screen, so its picture is copied there. */
void show_frame(void) {
  const int is_windowed = V_GetDisplayType(verite) == V_WINDOWED_APP;
  if (!is_windowed) {
    VL_SwapDisplaySurface(&commands, display);
    VL_WaitForDisplaySwitch(&commands);
  }
  issue(verite, commands);
  v_rect window = {0, 0, kWidth, kHeight};
  if (is_windowed) V_BltDisplayBuffer(verite, display->buffer_group, 0, &window, display->buffer_group, 1, NULL);
}

void close_board(void) {
  for (int i = 0; i < kBuffers; ++i) V_DestroyCmdBuffer(ring[i]);
  VL_DestroySurface(verite, display);
  VL_CloseVerite(verite);
}
