// A test that is a title: it has opened a board with a screen of 64x48, and reads its pixels back.
#pragma once

#include <gmock/gmock.h>
#include <redline.h>

#include <cstring>
#include <vector>

namespace glidetrace::redline {

constexpr v_u32 fixed(double number) { return v_u32(int64_t(number * 65536)); }
constexpr v_u32 kRed = 0xF800, kGreen = 0x07E0, kBlue = 0x001F, kWhite = 0xFFFF;

class OnABoard : public testing::Test {
 protected:
  static constexpr v_u32 kWidth = 64, kHeight = 48;
  using Row = std::vector<v_u32>;

  OnABoard();
  ~OnABoard() override;

  void issue() { ASSERT_EQ(V_IssueCmdBuffer(verite, commands), V_SUCCESS); }
  // Of the back buffer, or of another surface, after an issue.
  Row row(v_u32 x, v_u32 y, v_u32 count, v_surface* surface = nullptr);
  v_u32 pixel(v_u32 x, v_u32 y) { return row(x, y, 1)[0]; }
  size_t count(v_u32 color);

  template <class T>
  v_memory memory_of(const std::vector<T>& values) {
    v_memory memory = V_AllocLockedMem(verite, v_u32(values.size() * sizeof(T)));
    std::memcpy(V_GetMemoryObjectAddress(memory), values.data(), values.size() * sizeof(T));
    return memory;
  }
  template <class T>
  v_surface* texture(v_u32 format, v_u32 width, v_u32 height, const std::vector<T>& texels) {
    v_surface* made = surface(format, width, height);
    EXPECT_EQ(VL_LoadBuffer(&commands, made, 0, v_u32(texels.size() * sizeof(T) / height), width, height,
                            memory_of(texels), nullptr),
              VL_SUCCESS);
    return made;
  }
  v_surface* surface(v_u32 format, v_u32 width, v_u32 height);

  void ink(v_u32 argb) { VL_SetFGColorARGB(&commands, argb); }
  void clear(v_u32 color) { VL_FillBuffer(&commands, screen, 1, 0, 0, kWidth, kHeight, color); }
  void rectangle(double x, double y, double width, double height);
  // What it comes to at 8 bits a channel, in a target of `count` by 1 that holds `before`.
  Row drawn_in_32_bits(v_u32 count, v_u32 before = 0);

  v_handle verite = nullptr;
  v_cmdbuffer commands = nullptr;
  v_surface* screen = nullptr;

 private:
  std::vector<v_surface*> surfaces_;
};

}  // namespace glidetrace::redline
