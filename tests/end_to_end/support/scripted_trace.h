// Writes a Glide 3 trace call by call.
#pragma once

#include "format/glide/board.h"
#include "format/glide/functions.h"
#include "format/glide/texture_shape.h"
#include "format/trace/trace_writer.h"

namespace glidetrace {

struct ScriptedCorner {
  float x, y;
  float q = 0.5F;
  float r = 255, g = 255, b = 255, a = 255;
  float s = 0, t = 0;
};

class ScriptedTrace {
 public:
  explicit ScriptedTrace(const Path& path, const Board& board = {});

  // These return the number of their last call.
  uint64_t add(Call call);
  uint64_t add(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {});
  // 640x480, with a layout for ScriptedCorner.
  uint64_t open(int aux_buffers = 1);
  uint64_t draw(std::initializer_list<ScriptedCorner> corners, Primitive mode = Primitive::kTriangles);
  // The top left half of a square of 8 pixels at the origin: 28 pixels, since the diagonal is not its own.
  uint64_t draw_triangle(ScriptedCorner like = {0, 0});
  uint64_t download(uint32_t address, const TextureShape& shape);
  // Also has the combine units pass on the texture.
  uint64_t source(uint32_t address, const TextureShape& shape);
  void finish() { writer_.finish(); }

 private:
  TraceWriter writer_;
  uint64_t calls_ = 0;
};

// Frames of a RandomScene, with LFB writes among them.
void write_random_trace(const Path& path, uint32_t seed, int frames);

}  // namespace glidetrace
