#pragma once

namespace glidetrace {

struct Size {
  int width = 0;
  int height = 0;

  bool operator==(const Size&) const = default;
};

constexpr int kMaxScreenSide = 2048;
constexpr int kMaxTextureUnits = 3;

}  // namespace glidetrace
