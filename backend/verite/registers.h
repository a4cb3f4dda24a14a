// The state of the pixel engine: a word for each setter.
#pragma once

#include "format/redline/functions.h"

namespace glidetrace::redline {

class Registers {
 public:
  static constexpr size_t kPaletteSize = 16;
  // In the order of the bytes of a colour, from the top.
  static constexpr std::array kDefaultColor{Function::VL_SetA, Function::VL_SetR, Function::VL_SetG, Function::VL_SetB};
  // What VL_SetCurrentTexture sets, in the order of its arguments.
  static constexpr std::array kCurrentTexture{Function::VL_SetSrcBase,     Function::VL_SetSrcStride,
                                              Function::VL_SetVMask,       Function::VL_SetUMask,
                                              Function::VL_SetUMultiplier, Function::VL_SetVMultiplier};

  uint32_t operator[](Function setter) const { return words_[size_t(setter) - size_t(kFirstSetter)]; }
  bool is_on(Function setter) const { return (*this)[setter] != 0; }
  // One of 16.16.
  float real(Function setter) const { return float(int32_t((*this)[setter])) / 65536; }

  // The foreground colour and the four defaults of a vertex are one value.
  void set(Function setter, uint32_t value) {
    word(setter) = value;
    for (size_t i = 0; i < kDefaultColor.size(); ++i) {
      const size_t shift = 24 - 8 * i;
      if (setter == Function::VL_SetFGColorARGB) word(kDefaultColor[i]) = (value >> shift & 255) << 16;
      if (setter != kDefaultColor[i]) continue;
      uint32_t& color = word(Function::VL_SetFGColorARGB);
      color = (color & ~(255U << shift)) | uint32_t(std::clamp(int32_t(value) >> 16, 0, 255)) << shift;
    }
  }

  std::array<uint32_t, kPaletteSize> palette{};  // in the format of the texture

  bool operator==(const Registers&) const = default;

 private:
  uint32_t& word(Function setter) { return words_[size_t(setter) - size_t(kFirstSetter)]; }

  std::array<uint32_t, kSetterCount> words_{
#define ENTRY(...)
#define SETTER(number, name, word, c_name, initial, ...) initial,
#include "format/redline/entry_points.def"
  };
};

}  // namespace glidetrace::redline
