// Frames that keep the threads that draw and compress at work, through a Glide 3 that is loaded when first needed.
#pragma once

#include <windows.h>

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

namespace title {

template <class... Words>
void glide(const std::string& name, Words... words) {
  static const HMODULE library = LoadLibraryA("glide3x.dll");
  const FARPROC address = GetProcAddress(library, ("_" + name + "@" + std::to_string(4 * sizeof...(Words))).c_str());
  std::bit_cast<void(WINAPI*)(Words...)>(address)(words...);
}

inline void open_screen() {
  constexpr int k640x480 = 7;
  glide("grGlideInit");
  glide("grSstWinOpen", uintptr_t{0}, k640x480, 0, 0, 0, 2, 1);
}

// It shows red, and leaves work undone.
inline void busy_frame() {
  static uint32_t noise = GetTickCount();
  std::vector<uint32_t> texels(256 * 256 / 2);
  struct {
    int small_lod = 8, large_lod = 8, aspect = 0, format = 10;
    uint32_t* texels;
  } texture{.texels = texels.data()};
  glide("grBufferClear", 0xFF0000, 0, 0);
  glide("grBufferSwap", 0);
  for (int download = 0; download < 48; ++download) {
    for (uint32_t& pair : texels) pair = (noise = noise * 1664525 + 1013904223) >> 4 & 0x0F0F0F0F;
    glide("grTexDownloadMipMap", 0, 0, 3, &texture);
  }
  for (int clear = 0; clear < 20; ++clear) glide("grBufferClear", 0xFF, 0, 0);
}

}  // namespace title
