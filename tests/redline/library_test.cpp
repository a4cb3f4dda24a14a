// Command buffers, memory, locks and errors, as a title meets them.
#include <array>

#include "tests/redline/board.h"

namespace glidetrace::redline {
namespace {

using testing::ElementsAre;

class Library : public OnABoard {
 protected:
  void reopen_display(v_u32 type, v_u32 mask, v_u32 buffers) {
    VL_DestroySurface(verite, screen);
    V_SetDisplayType(verite, type);
    if (type == V_FULLSCREEN_APP) V_SetDisplayMode(verite, 640, 480, 16, 60);
    ASSERT_EQ(VL_CreateSurface(verite, &screen, V_SURFACE_PRIMARY | mask, buffers, V_PIXFMT_565, 640, 480), VL_SUCCESS);
  }

  // By trying, as the guide says to.
  v_u32 free_kilobytes() {
    v_u32 rows = 0;
    for (v_u32 step = 1 << 14; step > 0; step /= 2) {
      v_buffer_group group = nullptr;
      if (V_CreateBufferGroup(verite, &group, nullptr, 0, 1, V_PIXFMT_565, 256, rows + step) != V_SUCCESS) continue;
      V_DestroyBufferGroup(verite, group);
      rows += step;
    }
    return rows / 2;
  }
};

TEST_F(Library, FreeMemoryIsAsTheGuideReckonsIt) {
  reopen_display(V_FULLSCREEN_APP, 0, 2);
  EXPECT_EQ(free_kilobytes(), 2768);
  reopen_display(V_WINDOWED_APP, V_SURFACE_Z_BUFFER, 3);
  EXPECT_EQ(free_kilobytes(), 1232);
  surface(V_PIXFMT_565, 128, 128);
  EXPECT_EQ(free_kilobytes(), 1200);
  reopen_display(V_FULLSCREEN_APP, 0, 2);
  EXPECT_EQ(free_kilobytes(), 2736);
}

TEST_F(Library, BuffersAreInterleavedOnlyOnTheFullScreen) {
  reopen_display(V_WINDOWED_APP, V_SURFACE_Z_BUFFER | V_SURFACE_INTERLEAVED, 3);
  EXPECT_EQ(screen->buffer_mask, V_SURFACE_PRIMARY | V_SURFACE_Z_BUFFER);
  reopen_display(V_FULLSCREEN_APP, V_SURFACE_Z_BUFFER | V_SURFACE_INTERLEAVED, 3);
  EXPECT_NE(screen->buffer_mask & V_SURFACE_INTERLEAVED, 0);
  EXPECT_EQ(V_GetBufferLinebytes(screen->buffer_group, 2), 4096);
  EXPECT_EQ(V_GetBufferAddress(screen->buffer_group, 2) - V_GetBufferAddress(screen->buffer_group, 0), 2560);
}

TEST_F(Library, NothingRunsBeforeItsIssueAndWhatIsResetNeverDoes) {
  issue();
  clear(kRed);
  v_u32 first = 0;
  V_ReadBuffer(verite, screen->buffer_group, 1, 0, 0, 1, 1, 0, &first);
  EXPECT_EQ(first, 0);
  V_ResetCmdBuffer(commands);
  EXPECT_EQ(count(kRed), 0);
}

TEST_F(Library, DataIsReadAtTheIssue) {
  v_memory words =
      memory_of(Row{V_FIFO_FGCOLORARGB, 0xFFFF0000, V_FIFO_VTX_CMD(V_FIFO_XY, V_FIFO_DOT), fixed(3), fixed(4)});
  ASSERT_EQ(V_AddToDMAList(&commands, V_WORD_FIFO_PORT, words, V_GetMemoryObjectAddress(words), 5), V_SUCCESS);
  V_GetMemoryObjectAddress(words)[1] = 0xFF0000FF;
  EXPECT_EQ(V_AddToDMAList(&commands, V_WORD_FIFO_PORT, words, V_GetMemoryObjectAddress(words) + 1, 5), V_PARAM_ERROR);
  V_FreeLockedMem(verite, words);
  EXPECT_EQ(pixel(3, 4), kBlue);
}

TEST_F(Library, AFullBufferCallsBackAndTheCallbackMayAddCommands) {
  static int calls = 0;
  issue();
  v_cmdbuffer small = V_CreateCmdBuffer(verite, 1, 8);
  V_SetCmdBufferCallBack(small, [](v_handle board, v_cmdbuffer full) {
    V_IssueCmdBufferAsync(board, full);
    VL_SetFGColorARGB(&full, ++calls % 2 == 1 ? 0xFFFF0000 : 0xFF0000FF);
    return full;
  });
  for (int x = 0; x < 6; ++x) ASSERT_EQ(VL_Dot(&small, V_FIFO_XY, std::array{fixed(x), fixed(0)}.data()), VL_SUCCESS);
  V_IssueCmdBuffer(verite, small);
  EXPECT_THAT(row(0, 0, 6), ElementsAre(kWhite, kWhite, kRed, kRed, kBlue, kBlue));
  EXPECT_EQ(V_AddToCmdList(&small, 9), nullptr);
}

TEST_F(Library, ALockSeesCommandsThatAreIssuedUnderItAndTheyItsWrites) {
  issue();
  auto* const pixels = static_cast<v_u16*>(V_LockBuffer(verite, screen->buffer_group, 1));
  pixels[0] = pixels[1] = kRed;
  VL_FillBuffer(&commands, screen, 1, 1, 0, 2, 1, kBlue);
  issue();
  EXPECT_EQ(pixels[2], kBlue);
  pixels[2] = kGreen;
  v_foreignAddress address = 0;
  V_GetBoardAddress(verite, reinterpret_cast<v_u32*>(pixels), &address);
  EXPECT_EQ(address, V_GetBufferAddress(screen->buffer_group, 1));
  V_UnlockBuffer(verite, screen->buffer_group, 1);
  EXPECT_THAT(row(0, 0, 4), ElementsAre(kRed, kBlue, kGreen, 0));
}

TEST_F(Library, BothHandlersAreToldOfAFailureWithItsNumbers) {
  static std::vector<std::string> told;
  const v_error_handler tell = [](v_handle /*board*/, v_routine routine, v_error error, int /*detail*/) {
    std::array<char, 64> name{}, text{};
    V_GetFunctionName(routine, name.data(), name.size());
    VL_GetErrorText(error, text.data(), text.size());
    told.push_back(std::to_string(routine) + " " + name.data() + " " + std::to_string(error) + " " + text.data());
  };
  V_RegisterErrorHandler(tell);
  VL_RegisterErrorHandler(tell);
  v_surface* made = nullptr;
  EXPECT_EQ(VL_CreateSurface(verite, &made, 0, 1, V_PIXFMT_565, 64, 1 << 20), VL_OUT_OF_VIDEO_MEMORY);
  EXPECT_THAT(told, ElementsAre("134 V_CreateBufferGroup 561 V_OUT_OF_VIDEO_MEMORY",
                                "351 VL_CreateSurface 633 VL_OUT_OF_VIDEO_MEMORY"));
  v_error last = 0;
  V_GetLastError(nullptr, &last, nullptr);
  EXPECT_EQ(last, V_OUT_OF_VIDEO_MEMORY);
}

TEST_F(Library, WhatTheGuideForbidsIsRefused) {
  v_surface* made = nullptr;
  EXPECT_EQ(VL_CreateSurface(verite, &made, 0, 1, V_PIXFMT_565, kWidth + 1, 1), VL_FAILED);
  EXPECT_EQ(VL_CreateSurface(verite, &made, 0, 1, 7, 1, 1), VL_BAD_PIXFMT);
  EXPECT_EQ(VL_CreateSurface(verite, &made, V_SURFACE_PRIMARY, 1, V_PIXFMT_565, kWidth, kHeight), VL_FAILED);
  EXPECT_EQ(VL_SwapDisplaySurface(&commands, surface(V_PIXFMT_565, 1, 1)), VL_REQUIRES_BACK_BUFFER);
  EXPECT_EQ(VL_InstallZBuffer(&commands, surface(V_PIXFMT_565, 1, 1)), VL_PARAM_ERROR);
  EXPECT_EQ(VL_Triangle(&commands, V_FIFO_XY, nullptr, nullptr, nullptr), VL_PARAM_ERROR);
  EXPECT_EQ(VL_LoadBuffer(&commands, screen, 1, 128, 64, 2, memory_of(Row(63)), nullptr), VL_PARAM_ERROR);
  EXPECT_EQ(V_DestroyCmdBuffer(nullptr), V_PARAM_ERROR);
  reopen_display(V_WINDOWED_APP, 0, 2);
  EXPECT_EQ(VL_SwapDisplaySurface(&commands, screen), VL_FULLSCREEN_MODE_ONLY);
}

TEST_F(Library, QsAreNormalisedTogether) {
  std::array<v_u32, 3> q{0x100, 0x300, 0x10};
  VL_QNormalize(&q[0], &q[1], &q[2]);
  EXPECT_THAT(q, ElementsAre(0x400000, 0xC00000, 0x40000));
}

}  // namespace
}  // namespace glidetrace::redline
