// What glidetrace shares with the process that hosts a driver. Each side fills in its part of a block of memory, and
// then wakes the other: by a byte over a socket, or on Windows by an event.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "backend/surface.h"

namespace glidetrace {

// The descriptors that the host is started with on Linux.
constexpr int kHostSocket = 3;
constexpr int kHostMemory = 4;

struct HostBlock {
  enum class Request : uint8_t { kPlay, kPlayAndRead, kPlayAndDescribe };

  Request request;
  uint64_t calls;      // to have played in all
  SurfaceName buffer;  // to read
  Rect area;           // of that; the rest of `pixels` stays as it is

  std::atomic<bool> is_reading;
  std::atomic<uint64_t> current_call;
  std::array<char, 1024> refusal;  // empty if all went well
  std::array<char, 256> board;
  Size size;
  PixelFormat format;
  std::array<std::byte, sizeof(uint32_t) * kMaxScreenSide * kMaxScreenSide> pixels;
};

}  // namespace glidetrace
