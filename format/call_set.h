// Sets of calls or frames in apitrace's syntax: 5, 10-20, 10-, 0-100/10, */draw, */frame, comma lists, @file, @-.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "format/call.h"

namespace glidetrace {

constexpr uint64_t kEndless = std::numeric_limits<uint64_t>::max();

struct NumberRange {
  uint64_t first = 0;
  uint64_t last = kEndless;

  // "N", "A-B", "A-" or "*". Throws Error.
  static NumberRange parse(std::string_view text);
  std::string text() const;
  bool contains(uint64_t number) const { return number >= first && number <= last; }
  bool operator==(const NumberRange&) const = default;
};

class CallSet {
 public:
  static CallSet everything() { return parse("*"); }
  // Throws Error.
  static CallSet parse(std::string_view text);

  // A record that stands for a run of calls is in the set if any of them is.
  bool contains(uint64_t number, const Call& call) const;
  bool contains_frame(uint64_t frame) const;
  // The lowest number from this one on that the set may hold, or kEndless.
  uint64_t first_from(uint64_t number) const;
  // The smallest range that holds the set.
  NumberRange bounds() const;

 private:
  enum class Filter : uint8_t { kAny, kDraw, kFrame };
  struct Item {
    NumberRange range;
    uint64_t step = 1;
    Filter filter = Filter::kAny;

    bool meets(uint64_t number, uint64_t count) const;
  };

  void add(std::string_view item);
  void add_file(std::string_view name);

  std::vector<Item> items_;
};

}  // namespace glidetrace
