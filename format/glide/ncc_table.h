#pragma once

#include <array>
#include <cstdint>

namespace glidetrace {

struct GuNccTable {
  std::array<uint8_t, 16> y;
  std::array<std::array<int16_t, 3>, 8> iq;
  std::array<uint32_t, 12> packed;  // the same again, as the chip takes it
};

}  // namespace glidetrace
