// As CallMaker, for IRIS GL.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include "tests/iris/random_programs.h"

namespace glidetrace::fuzz {

class IrisCallMaker {
 public:
  // A third of all inputs are for it.
  static bool takes(Bytes input) { return !input.empty() && std::to_integer<int>(input.front()) % 3 == 2; }

  explicit IrisCallMaker(Bytes input) : input_(reinterpret_cast<const uint8_t*>(input.data()), input.size()) {}

  uint32_t below(uint32_t limit) { return input_.ConsumeIntegralInRange<uint32_t>(0, limit - 1); }

  Header header() const { return iris::small_screen_header(); }

  // As Call messages. They open small windows, and define something of each kind.
  std::vector<Buffer> opening() const;
  // Those that the rest of the input stands for.
  std::vector<Buffer> calls();

 private:
  FuzzedDataProvider input_;
  uint32_t opening_seed_ = below(24);
};

}  // namespace glidetrace::fuzz
