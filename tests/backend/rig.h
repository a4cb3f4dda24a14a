// A software Voodoo with a window open, and short ways to make calls on it and to look at its pixels.
#pragma once

#include <vector>

#include "backend/glide/glide_gpu.h"
#include "backend/voodoo/raster/choose.h"

namespace glidetrace {

using Words = std::vector<uint32_t>;
using Texels = std::vector<uint16_t>;

constexpr uint32_t k320x200 = 0, k640x480 = 7, k800x600 = 8, k1600x1200 = 14;
constexpr uint32_t kFogOnCoordinate = 1, kFogOnQ = 2;
constexpr uint16_t kBlack565 = 0, kRed565 = 0xF800, kGreen565 = 0x07E0, kBlue565 = 0x001F, kWhite565 = 0xFFFF;

constexpr uint16_t rgb565(int r, int g, int b) { return static_cast<uint16_t>(r >> 3 << 11 | g >> 2 << 5 | b >> 3); }

template <class T>
Bytes bytes_in(const std::vector<T>& values) {
  return std::as_bytes(std::span(values));
}

// Throws if the enumeration has no such name.
uint32_t symbol_value(Api api, Type type, std::string_view name);

// Has every Field, in their order.
struct Vertex {
  struct OnTmu {
    float s = 0, t = 0, q = 1;
  };
  float x = 0, y = 0, z = 0, w = 1, q = 1, fog = 1;
  float r = 255, g = 255, b = 255, a = 255;
  uint32_t argb = 0;
  OnTmu tmu0, tmu1, tmu2;
};
static_assert(sizeof(Vertex) == 4 * kFieldCount);

struct RigOptions {
  Api api = Api::kGlide3;
  Board board;
  uint32_t resolution = k320x200;
  ColorFormat color_format = ColorFormat::kArgb;
  Origin origin = Origin::kUpperLeft;
  int color_buffers = 2;
};

// Starts with dithering off and, in Glide 3, with XY, Z, W, Q, RGB, A and ST0 in the vertex layout.
class Rig {
 public:
  explicit Rig(const RigOptions& options = {});

  GlideGpu& gpu() { return gpu_; }

  uint32_t call(const Call& call);
  uint32_t call(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {}) {
    return call(make_call(api_, function, arguments, data));
  }
  // The output of a call.
  Buffer ask(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {});
  Words ask_words(Function function, std::initializer_list<Word> arguments = {}, Bytes data = {});
  uint32_t get(Selector selector) { return ask_words(Function::grGet, {selector, 4}).at(0); }

  void draw(Function function, const std::vector<Vertex>& vertices, std::initializer_list<Word> arguments = {});
  void draw(Primitive mode, const std::vector<Vertex>& vertices);
  // Two triangles whose corners are all `like`, except that s grows by `s_step` from pixel to pixel.
  void fill(Rect area, const Vertex& like = {}, float s_step = 0);
  // Fills the top left corner of the screen, and gives its first pixel.
  uint16_t shade(const Vertex& like = {}, float s_step = 0);
  uint16_t sample(float s, float t) { return shade({.tmu0 = {s, t}}); }
  void clear(uint32_t color = 0, uint8_t alpha = 0, uint16_t depth = 0);

  void enable(VertexParameter parameter) { call(Function::grVertexLayout, {parameter, 0, true}); }
  void blend(BlendFactor source, BlendFactor destination);
  void buffer_depth(DepthMode mode, Compare test);
  // Sends the alpha of vertices, or of the texture, to the auxiliary buffer.
  void buffer_alpha(CombineOther source = CombineOther::kIterated);

  // Makes the texture of TMU 0, unchanged, the colour of pixels.
  void show_texture();
  void combine(int tmu, CombineFunction function, CombineFactor factor = CombineFactor::kZero);
  void download(int tmu, const TextureSource& texture, Bytes texels);
  void source(int tmu, const TextureSource& texture);
  // Both of these.
  void load(int tmu, const TextureSource& texture, Bytes texels);

  const PixelBuffer& buffer(BufferName name = BufferName::kBack) { return gpu_.finished().buffers[name]; }
  uint16_t pixel(int x, int y, BufferName name = BufferName::kBack) { return buffer(name).row(y)[x]; }
  uint16_t aux(int x, int y) { return pixel(x, y, BufferName::kAux); }
  // Of the pixels in the back buffer that are not black: how many there are, and left, top, right, bottom.
  int lit_count();
  std::array<int, 4> lit_box();

 private:
  Api api_;
  GlideGpu gpu_;
};

// A 16-bit mipmap, each of whose levels has the one colour that `color_of_level` gives.
Texels plain_levels(const TextureShape& shape, uint16_t (*color_of_level)(int level));

}  // namespace glidetrace
