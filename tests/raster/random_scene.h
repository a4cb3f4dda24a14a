// Seeded Glide 3 calls that wander through the states of the pixel pipeline, and draw in each.
#pragma once

#include <functional>
#include <random>

#include "format/call.h"
#include "format/glide/board.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

class RandomScene {
 public:
  using Sink = std::function<void(const Call&)>;

  // A later board is a Voodoo5, in any of its pixel formats.
  enum class Generation : uint8_t { kEarly, kLater };

  explicit RandomScene(uint32_t seed, Generation generation = Generation::kEarly);

  const Board& board() const { return board_; }
  void open(Sink sink);
  // Changes some of the state and draws.
  void step();

 private:
  uint32_t below(uint32_t limit) { return static_cast<uint32_t>(random_() % limit); }
  uint32_t bits() { return static_cast<uint32_t>(random_()); }
  bool one_in(uint32_t count) { return below(count) == 0; }
  float between(float low, float high) { return low + (high - low) * static_cast<float>(below(1 << 20)) / (1 << 20); }
  uint32_t any_of(std::initializer_list<uint32_t> values) { return std::data(values)[below(uint32_t(values.size()))]; }
  Buffer noise(size_t size);
  void send(Function function, std::initializer_list<Word> arguments, Bytes data = {});

  void change_combine(Function function);
  void change_tests();
  void change_output();
  void change_tmu(uint32_t tmu);
  void change_extension();
  void pair_tmus();
  void change_formula(Function function, std::optional<uint32_t> tmu);
  void load_texture(uint32_t tmu);
  void draw_triangles(uint32_t count, float size);

  std::mt19937 random_;
  Board board_;
  ScreenFormat format_ = ScreenFormat::k565;
  Sink sink_;
};

}  // namespace glidetrace
