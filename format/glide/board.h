#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "format/base/bytes.h"
#include "format/glide/constants.h"

namespace glidetrace {

enum class Chip : uint8_t { kVoodoo1 = 1, kVoodoo2 = 2 };

constexpr std::string_view chip_name(Chip chip) { return chip == Chip::kVoodoo1 ? "voodoo1" : "voodoo2"; }

// The hardware that a title was told it has.
struct Board {
  Chip chip = Chip::kVoodoo2;
  int tmu_count = 2;
  uint32_t tmu_bytes = 4 * kMebibyte;  // of each TMU
  uint32_t fb_bytes = 4 * kMebibyte;
  // Only a real driver has others.
  uint32_t gamma_entries = kVoodooGammaEntries;
  TexturePacking packing = TexturePacking::kPadded;

  // "voodoo1" or "voodoo2", then any of ",tmus=N", ",tmu-mb=N" and ",fb-mb=N". Throws Error.
  static Board parse(std::string_view text);
  std::string to_string() const;

  // As a header holds it. Decoding throws Error, or protozero::exception.
  std::string encode() const;
  static Board decode(std::string_view message);

  // Throws Error if the board is beyond the limits.
  void validate() const;

  bool operator==(const Board&) const = default;
};

}  // namespace glidetrace
