// The Verite that a title finds.
#pragma once

#include <string>
#include <string_view>

#include "format/api/family.h"

namespace glidetrace::redline {

enum class Chip : uint16_t { kV1000 = 1000, kV2000 = 2000 };

struct Board {
  Chip chip = Chip::kV2000;
  uint32_t memory_bytes = 4 * kMebibyte;

  bool has_specular() const { return chip == Chip::kV2000; }
  uint32_t widest_surface() const { return chip == Chip::kV1000 ? 5120 : 5248; }

  static bool is_named_by(std::string_view text);
  // "v1000,fb-mb=8". Throws Error.
  static Board parse(std::string_view text);
  std::string to_string() const;
  BoardFacts facts() const;

  std::string encode() const;
  // Throws Error or protozero::exception.
  static Board decode(std::string_view message);
};

}  // namespace glidetrace::redline
