#pragma once

#include <algorithm>
#include <vector>

#include "format/base/bytes.h"

namespace glidetrace {

enum class FontKind : uint8_t { kText, kFixedWidth };

struct SystemFont {
  Buffer file;
  int index = 0;                  // in a file that has several
  std::vector<char16_t> letters;  // those that were asked for, and that it is the first to have
};

// The system's usual font of this kind, and after it others for the letters that it lacks. All have outlines.
std::vector<SystemFont> system_fonts(FontKind kind, std::vector<char16_t> letters);

// Takes from `missing` those that a font has.
template <class Has>
std::vector<char16_t> take_letters(std::vector<char16_t>& missing, Has has) {
  const auto lacking = std::partition(missing.begin(), missing.end(), has);
  std::vector<char16_t> taken(missing.begin(), lacking);
  missing.erase(missing.begin(), lacking);
  return taken;
}

}  // namespace glidetrace
