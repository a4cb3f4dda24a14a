// As CallMaker, for IRIS GL and RRedline.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include "backend/gpu.h"
#include "format/trace/header.h"

namespace glidetrace::fuzz {

class OtherCallMaker {
 public:
  // A quarter of all inputs are for each of the two.
  static bool takes(Bytes input) { return !input.empty() && std::to_integer<int>(input.front()) % 4 >= 2; }

  explicit OtherCallMaker(Bytes input)
      : input_(reinterpret_cast<const uint8_t*>(input.data()), input.size()),
        is_iris_(std::to_integer<int>(input.front()) % 4 == 2) {}

  uint32_t below(uint32_t limit) { return input_.ConsumeIntegralInRange<uint32_t>(0, limit - 1); }

  Header header() const;

  // As Call messages. They open small windows, and define something of each kind.
  std::vector<Buffer> opening() const { return made_opening().messages; }
  const GpuState& opened() const { return *made_opening().state; }
  // Those that the rest of the input stands for.
  std::vector<Buffer> calls();

 private:
  struct Opening {
    std::vector<Buffer> messages;
    std::unique_ptr<const GpuState> state;
  };
  const Opening& made_opening() const;

  FuzzedDataProvider input_;
  bool is_iris_;
  uint32_t opening_seed_ = below(24);
};

}  // namespace glidetrace::fuzz
