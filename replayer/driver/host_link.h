// What glidetrace shares with the process that hosts a driver, which may be of the other width.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "backend/surface.h"

namespace glidetrace {

struct HostBlock {
  enum class Request : uint8_t { kPlay, kPlayAndRead, kPlayAndDescribe };

  std::atomic<uint64_t> current_call;
  uint64_t calls;         // to have played in all
  uint64_t calls_unseen;  // as of the last read; see LibraryDevice
  Request request;
  SurfaceName buffer;  // to read
  Rect area;           // of that; the rest of `pixels` stays as it is

  std::atomic<bool> is_reading;
  std::array<char, 1024> refusal;  // empty if all went well
  std::array<char, 256> board;
  Size size;
  PixelFormat format;
  std::array<std::byte, sizeof(uint32_t) * kMaxScreenSide * kMaxScreenSide> pixels;
};

}  // namespace glidetrace
