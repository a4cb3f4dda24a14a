#include "tests/backend/rig.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/glide/symbols.h"

namespace glidetrace {

using enum Function;

uint32_t symbol_value(Api api, Type type, std::string_view name) {
  for (const Symbol& symbol : symbols(api, type)) {
    if (symbol.name == name) return symbol.value;
  }
  throw Error("there is no {}", name);
}

Rig::Rig(const RigOptions& options) : api_(options.api), gpu_(api_, options.board, {.threads = 1}) {
  gpu_.diagnostics().keep_out_of_log();
  call(grGlideInit);
  call(grSstWinOpen, {0, options.resolution, 0, options.color_format, options.origin, options.color_buffers, 1});
  call(grDitherMode, {DitherMode::kDisable});
  if (api_ == Api::kGlide2) return;
  using enum VertexParameter;
  for (const VertexParameter parameter : {kXy, kZ, kW, kQ, kRgb, kA, kSt0}) enable(parameter);
}

uint32_t Rig::call(const Call& call) { return gpu_.execute(call).result; }

Buffer Rig::ask(Function function, std::initializer_list<Word> arguments, Bytes data) {
  const Bytes output = gpu_.execute(make_call(api_, function, arguments, data)).output;
  return {output.begin(), output.end()};
}

Words Rig::ask_words(Function function, std::initializer_list<Word> arguments, Bytes data) {
  const Buffer output = ask(function, arguments, data);
  Words words;
  for (size_t i = 0; i + 4 <= output.size(); i += 4) words.push_back(glidetrace::load<uint32_t>(&output[i]));
  return words;
}

void Rig::draw(Function function, const std::vector<Vertex>& vertices, std::initializer_list<Word> arguments) {
  Call drawing = make_call(api_, function, arguments);
  drawing.vertices = {FieldSet(FieldSet::kAll), static_cast<uint32_t>(vertices.size()), bytes_in(vertices)};
  call(drawing);
}

void Rig::draw(Primitive mode, const std::vector<Vertex>& vertices) {
  draw(grDrawVertexArray, vertices, {mode, vertices.size()});
}

void Rig::fill(Rect area, const Vertex& like, float s_step) {
  const auto at = [&](int x, int y) {
    Vertex vertex = like;
    vertex.x = static_cast<float>(x);
    vertex.y = static_cast<float>(y);
    for (Vertex::OnTmu* tmu : {&vertex.tmu0, &vertex.tmu1, &vertex.tmu2}) tmu->s += s_step * vertex.x;
    return vertex;
  };
  draw(grDrawTriangle, {at(area.left, area.top), at(area.right, area.top), at(area.left, area.bottom)});
  draw(grDrawTriangle, {at(area.right, area.top), at(area.right, area.bottom), at(area.left, area.bottom)});
}

uint16_t Rig::shade(const Vertex& like, float s_step) {
  fill({0, 0, 4, 4}, like, s_step);
  return pixel(0, 0);
}

void Rig::clear(uint32_t color, uint8_t alpha, uint16_t depth) { call(grBufferClear, {color, alpha, depth}); }

void Rig::blend(BlendFactor source, BlendFactor destination) {
  call(grAlphaBlendFunction, {source, destination, BlendFactor::kOne, BlendFactor::kZero});
}

void Rig::buffer_depth(DepthMode mode, Compare test) {
  call(grDepthBufferMode, {mode});
  call(grDepthBufferFunction, {test});
  call(grDepthMask, {true});
}

void Rig::buffer_alpha(CombineOther source) {
  call(grColorMask, {true, true});
  call(grAlphaCombine, {CombineFunction::kScaleOther, CombineFactor::kOne, CombineLocal::kConstant, source, false});
}

void Rig::show_texture() {
  call(grColorCombine,
       {CombineFunction::kScaleOther, CombineFactor::kOne, CombineLocal::kConstant, CombineOther::kTexture, false});
  combine(0, CombineFunction::kLocal);
}

void Rig::combine(int tmu, CombineFunction function, CombineFactor factor) {
  call(grTexCombine, {tmu, function, factor, function, factor, false, false});
}

void Rig::download(int tmu, const TextureSource& texture, Bytes texels) {
  const auto [small, large, aspect, format] = texture.shape.to_api(api_);
  call(grTexDownloadMipMap, {tmu, texture.address, texture.levels, small, large, aspect, format},
       texels.first(texture.shape.host_bytes(texture.levels)));
}

void Rig::source(int tmu, const TextureSource& texture) {
  const auto [small, large, aspect, format] = texture.shape.to_api(api_);
  call(grTexSource, {tmu, texture.address, texture.levels, small, large, aspect, format});
}

void Rig::load(int tmu, const TextureSource& texture, Bytes texels) {
  download(tmu, texture, texels);
  source(tmu, texture);
}

int Rig::lit_count() {
  const PixelBuffer& back = buffer();
  int count = 0;
  for (int y = 0; y < back.size().height; ++y)
    count += back.size().width - static_cast<int>(std::ranges::count(back.row(y), kBlack565));
  return count;
}

std::array<int, 4> Rig::lit_box() {
  const PixelBuffer& back = buffer();
  Rect box;
  for (int y = 0; y < back.size().height; ++y) {
    const std::span<const uint16_t> row = back.row(y);
    for (int x = 0; x < back.size().width; ++x) {
      if (row[x] != kBlack565) box = box | Rect{x, y, x + 1, y + 1};
    }
  }
  return {box.left, box.top, box.right, box.bottom};
}

Texels plain_levels(const TextureShape& shape, uint16_t (*color_of_level)(int level)) {
  Texels texels;
  for (int level = shape.large; level <= shape.small; ++level)
    texels.insert(texels.end(), shape.level_bytes(level) / 2, color_of_level(level));
  return texels;
}

}  // namespace glidetrace
