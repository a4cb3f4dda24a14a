/* `verite_title HABIT`: small titles of RRedline, on a screen of 64x48. */
#include <redline.h>
#include <stdlib.h>
#include <string.h>

enum { kWidth = 64, kHeight = 48, kOne = 1 << 16 };

static v_handle verite;
static v_cmdbuffer commands;
static v_surface* screen;

static void issue(void) { V_IssueCmdBuffer(verite, commands); }
static v_foreignAddress address(v_u32 buffer) { return V_GetBufferAddress(screen->buffer_group, buffer); }
static void fill(v_u32 buffer, v_u32 pixel) { VL_FillBuffer(&commands, screen, buffer, 0, 0, kWidth, kHeight, pixel); }

static void show(const char* way, v_u32 frame) {
  if (!strcmp(way, "copy")) {
    fill(1, frame);
    VL_InstallTextureMap(&commands, screen);
    VL_SetSrcBase(&commands, address(1));
    VL_SetDstBase(&commands, address(0));
    VL_Bitblt(&commands, 0, 0, kWidth, kHeight, 0, 0);
  } else if (!strcmp(way, "triple")) {
    fill(frame % 3, frame);
    VL_WaitForDisplaySwitch(&commands);
    VL_SetDisplayBase(&commands, address(frame % 3));
  } else if (!strcmp(way, "front")) {
    fill(0, frame);
  } else if (!strcmp(way, "lock")) {
    ((v_u16*)V_LockBuffer(verite, screen->buffer_group, 0))[40 * kWidth + 60] = (v_u16)frame;
    V_UnlockBuffer(verite, screen->buffer_group, 0);
  } else {
    VL_SetFGColorARGB(&commands, frame << 3);
    VL_Square(&commands, V_FIFO_XY, 100 * kOne, (v_u32[]){0, 0});
    VL_SwapDisplaySurface(&commands, screen);
    VL_WaitForDisplaySwitch(&commands);
  }
  issue();
}

static void make_mistakes(void) {
  v_u32 vertex[] = {0, 0, 0, 0, 9000 * kOne, 0, 0};
  v_surface* odd = NULL;
  for (int i = 0; i < 2; ++i) {
    *V_AddToCmdList(&commands, 1) = 62;
    issue();
  }
  *V_AddToCmdList(&commands, 1) = V_FIFO_VTX_CMD(V_FIFO_XY, V_FIFO_TRIANGLE);
  issue();
  v_memory memory = V_AllocLockedMem(verite, 16);
  VL_MemWriteSprite(&commands, address(1), V_PIXFMT_565, 16, memory);
  VL_InstallZBuffer(&commands, screen);
  VL_MemFill(&commands, 0x7FFFFFF0, 0, V_PIXFMT_565, 100);
  VL_CreateSurface(verite, &odd, 0, 1, V_PIXFMT_565, 3, 3);
  VL_InstallTextureMap(&commands, odd);
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  VL_SetSrcFilter(&commands, V_SRCFILTER_BILINEAR);
  VL_SetZBufMode(&commands, 9);
  VL_Dot(&commands, V_FIFO_KSXYUVQ, vertex);
  VL_FillBuffer(&commands, odd, 0, 0, 0, 3, 3, 1);
  VL_SwapDisplaySurface(&commands, screen);
  VL_Dot(&commands, V_FIFO_KSXYUVQ, vertex);
  VL_ContextInit(&commands);
  VL_Dot(&commands, V_FIFO_XY, vertex);
  issue();
}

int main(int argc, char** argv) {
  const char* habit = argc > 1 ? argv[1] : "swap";
  const v_u32 interleaving = !strcmp(habit, "interleaved") ? V_SURFACE_INTERLEAVED : 0;
  VL_OpenVerite(NULL, &verite);
  V_SetDisplayType(verite, V_FULLSCREEN_APP);
  V_SetDisplayMode(verite, kWidth, kHeight, 16, 60);
  commands = V_CreateCmdBuffer(verite, 16, 1024);
  VL_CreateSurface(verite, &screen, V_SURFACE_PRIMARY | interleaving, 3, V_PIXFMT_565, kWidth, kHeight);
  V_SetDisplayLinebytes(verite, V_GetBufferLinebytes(screen->buffer_group, 0));
  VL_InstallDstBuffer(&commands, screen);
  if (!strcmp(habit, "crash")) {
    fill(1, 1), issue(), fill(1, 2);
    abort();
  }
  if (!strcmp(habit, "mistakes")) make_mistakes();
  for (v_u32 frame = 1; frame <= 4; ++frame) show(habit, frame);
  VL_DestroySurface(verite, screen);
  return VL_CloseVerite(verite) == VL_SUCCESS ? 0 : 1;
}
