// Calls of IRIS GL with arguments at random, made from the types of their parameters.
#pragma once

#include <functional>
#include <vector>

#include "format/iris/extents.h"

namespace glidetrace::iris {

class RandomIrisCalls {
 public:
  // Tame coordinates lie in and around a window of this size.
  static constexpr Size kWindow{48, 40};

  // Gives a number below its argument.
  using Dice = std::function<uint32_t(uint32_t)>;

  // So many in a hundred values are such as no program should send, and so many arrays are of the wrong size.
  RandomIrisCalls(Dice dice, uint32_t wild_percent) : dice_(std::move(dice)), wild_percent_(wild_percent) {}

  // The first arguments are those given.
  OwnedCall make(Function function, const PixelModes& modes, std::initializer_list<Word> given = {});

  int between(int least, int most) { return least + int(dice_(uint32_t(most - least + 1))); }
  bool one_in(int count) { return between(1, count) == count; }
  template <class List>
  auto pick(const List& list) {
    return list[dice_(uint32_t(list.size()))];
  }

 private:
  bool goes_wild() { return wild_percent_ > 0 && dice_(100) >= 100 - wild_percent_; }
  uint32_t wild_word(bool is_float);
  float share() { return float(between(0, 64)) / 64; }
  float coordinate(size_t axis);
  float tame_float(Function base, Type type, std::string_view name, size_t member);
  int32_t tame_whole(Function base, Type type, std::string_view name);
  void relate_arguments(Call& call);
  std::vector<float> properties(const Call& call, Type list);
  Buffer tame_input(const Call& call, Type type, size_t size);
  Buffer input(const Call& call, size_t parameter, const PixelModes& modes);
  std::vector<float> vertices(Call& call, size_t parameter);

  Dice dice_;
  uint32_t wild_percent_;
};

}  // namespace glidetrace::iris
