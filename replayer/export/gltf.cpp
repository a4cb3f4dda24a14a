#include "replayer/export/gltf.h"

#include <cmath>

#include "backend/voodoo/set_up/triangle.h"
#include "replayer/analysis/eye_space.h"
#include "replayer/export/sampled_textures.h"
#include "replayer/output/json.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

// OpenGL's numbers, which glTF uses.
constexpr int kGlFloat = 5126, kGlNearest = 9728, kGlLinear = 9729, kGlArrayBuffer = 34962;
constexpr std::array kGlWraps{10497, 33071, 33648};  // by ClampMode

struct GltfVertex {
  std::array<float, 3> position;
  std::array<float, 4> color;
  std::array<float, 2> uv;
};

class GltfFile {
 public:
  Json document{{"asset", {{"version", "2.0"}, {"generator", "glidetrace"}}},
                {"extensionsUsed", {"KHR_materials_unlit"}}};

  size_t add(const char* list, const Json& item) {
    document[list].push_back(item);
    return document[list].size() - 1;
  }

  size_t add_view(Bytes bytes, Json view = Json::object()) {
    view.update({{"buffer", 0}, {"byteOffset", binary_.size()}, {"byteLength", bytes.size()}});
    append(binary_, bytes);
    binary_.resize(round_up<size_t>(binary_.size(), 4));
    return add("bufferViews", view);
  }

  Buffer finish() {
    add("buffers", {{"byteLength", binary_.size()}});
    std::string text = to_text(document);
    text.resize(round_up<size_t>(text.size(), 4), ' ');
    constexpr uint32_t kMagic = 0x46546C67, kJsonChunk = 0x4E4F534A, kBinaryChunk = 0x004E4942, kHeaders = 28;
    Buffer file;
    append_value(file, std::array{kMagic, 2U, uint32_t(kHeaders + text.size() + binary_.size()), uint32_t(text.size()),
                                  kJsonChunk});
    append(file, text_bytes(text));
    append_value(file, std::array{uint32_t(binary_.size()), kBinaryChunk});
    append(file, binary_);
    return file;
  }

 private:
  Buffer binary_;
};

// A node for each run of triangles under one state.
class MeshCollector final : public Rasterizer {
 public:
  MeshCollector(const TraceReader& reader, const Machine& machine, GltfFile& file)
      : reader_(reader), machine_(machine), file_(file) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target /*target*/) override {
    finish();
    pipeline_ = pipeline;
    first_call_ = reader_.number();
    tmus_ = tmus;
  }

  void draw(const Corner& a, const Corner& b, const Corner& c) override {
    if (vertices_.empty()) choose_texture(a, b, c);
    const std::array triangle{vertex(a), vertex(b), vertex(c)};
    const auto numbers = std::bit_cast<std::array<float, sizeof triangle / sizeof(float)>>(triangle);
    if (std::ranges::all_of(numbers, [](float value) { return std::isfinite(value); }))
      vertices_.insert(vertices_.end(), triangle.begin(), triangle.end());
  }

  void clear(const Clear& /*clear*/) override {}
  void forget_texels(int /*tmu*/, uint32_t /*address*/, uint32_t /*size*/) override {}

  PixelCounts finish() override {
    if (!vertices_.empty()) add_mesh();
    vertices_.clear();
    return {};
  }

 private:
  std::array<float, 2> uv(int tmu, const Corner& corner) const {
    const TextureShape& shape = pipeline_.tmus[tmu].shape;
    const float q = corner.values[w_iterator(tmu)];
    return {corner.values[s_iterator(tmu)] / q / static_cast<float>(shape.width(0)),
            corner.values[t_iterator(tmu)] / q / static_cast<float>(shape.height(0))};
  }

  float texels_under(int tmu, const Corner& a, const Corner& b, const Corner& c) const {
    const TextureUnit& unit = pipeline_.tmus[tmu];
    const auto on_texture = [&](const Corner& corner) {
      const auto [u, v] = uv(tmu, corner);
      return Corner{.x = u * static_cast<float>(unit.shape.width(largest_level(unit))),
                    .y = v * static_cast<float>(unit.shape.height(largest_level(unit)))};
    };
    return std::abs(signed_area(on_texture(a), on_texture(b), on_texture(c))) / 2;
  }

  // A material has one texture. Of a surface and its light map, which may be on either TMU, the surface is the finer.
  void choose_texture(const Corner& a, const Corner& b, const Corner& c) {
    tmu_.reset();
    for (int tmu = 0; tmu < pipeline_.tmu_count; ++tmu) {
      if (pipeline_.tmus[tmu].samples && (!tmu_ || texels_under(tmu, a, b, c) > texels_under(*tmu_, a, b, c)))
        tmu_ = tmu;
    }
    if (!tmu_) return;
    const TextureUnit& unit = pipeline_.tmus[*tmu_];
    const SampledTextures::Number number = textures_.number(tmus_[*tmu_], unit);
    image_ = number.value;
    if (!number.is_new) return;
    const TextureImage image = decode_level(tmus_[*tmu_], unit, largest_level(unit));
    file_.add("images", {{"mimeType", "image/png"},
                         {"bufferView", file_.add_view(encode_png(image.size, PngChannels::kRgba, image.rgba))}});
  }

  GltfVertex vertex(const Corner& corner) const {
    const auto& values = corner.values;
    GltfVertex result{eye_position(pipeline_, machine_.buffers.size(), corner)};
    const Color flat = tmu_ ? grey(255) : pipeline_.constant;
    const std::array constant{flat.r, flat.g, flat.b, flat.a};
    for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) {
      const bool iterated = channel == kAlpha ? pipeline_.iterates_alpha : pipeline_.iterates_rgb;
      const float value =
          std::clamp((iterated ? values[channel] : static_cast<float>(constant[channel])) / 255, 0.0F, 1.0F);
      result.color[channel] = channel == kAlpha ? value : std::pow(value, 2.2F);  // glTF's are linear
    }
    if (tmu_) result.uv = uv(*tmu_, corner);
    return result;
  }

  size_t add_material() {
    const bool blends = pipeline_.destination_factor != BlendFactor::kZero;
    Json material{{"doubleSided", true},
                  {"alphaMode", blends                                     ? "BLEND"
                                : pipeline_.alpha_test != Compare::kAlways ? "MASK"
                                                                           : "OPAQUE"},
                  {"extensions", {{"KHR_materials_unlit", Json::object()}}}};
    if (tmu_) {
      const TextureUnit& unit = pipeline_.tmus[*tmu_];
      const auto wrap = [](ClampMode mode) { return kGlWraps[std::min<size_t>(size_t(mode), kGlWraps.size() - 1)]; };
      const size_t sampler =
          file_.add("samplers", {{"magFilter", unit.magnify == Filter::kBilinear ? kGlLinear : kGlNearest},
                                 {"wrapS", wrap(unit.clamp_s)},
                                 {"wrapT", wrap(unit.clamp_t)}});
      material["pbrMetallicRoughness"]["baseColorTexture"]["index"] =
          file_.add("textures", {{"source", image_}, {"sampler", sampler}});
    }
    return file_.add("materials", material);
  }

  void add_mesh() {
    const size_t view = file_.add_view(std::as_bytes(std::span(vertices_)),
                                       {{"byteStride", sizeof(GltfVertex)}, {"target", kGlArrayBuffer}});
    const auto accessor = [&](size_t offset, const char* type) {
      return Json{{"bufferView", view},
                  {"byteOffset", offset},
                  {"componentType", kGlFloat},
                  {"count", vertices_.size()},
                  {"type", type}};
    };
    Json positions = accessor(offsetof(GltfVertex, position), "VEC3");
    for (size_t axis = 0; axis < 3; ++axis) {
      const auto [low, high] =
          std::ranges::minmax(vertices_, {}, [&](const GltfVertex& each) { return each.position[axis]; });
      positions["min"].push_back(low.position[axis]);
      positions["max"].push_back(high.position[axis]);
    }
    Json primitive{{"material", add_material()}};
    primitive["attributes"]["POSITION"] = file_.add("accessors", positions);
    primitive["attributes"]["COLOR_0"] = file_.add("accessors", accessor(offsetof(GltfVertex, color), "VEC4"));
    if (tmu_)
      primitive["attributes"]["TEXCOORD_0"] = file_.add("accessors", accessor(offsetof(GltfVertex, uv), "VEC2"));
    const size_t mesh = file_.add("meshes", {{"primitives", Json::array({primitive})}});
    file_.add("nodes", {{"name", fmt::format("call {}", first_call_)}, {"mesh", mesh}});
  }

  const TraceReader& reader_;
  const Machine& machine_;
  GltfFile& file_;
  SampledTextures textures_;
  Pipeline pipeline_;
  std::span<const Tmu> tmus_;
  uint64_t first_call_ = 0;
  std::optional<int> tmu_;
  size_t image_ = 0;
  std::vector<GltfVertex> vertices_;
};

}  // namespace

std::optional<Buffer> frame_as_glb(TraceReader& reader, Voodoo& voodoo) {
  GltfFile file;
  voodoo.machine();
  std::unique_ptr<Rasterizer> own =
      voodoo.exchange_rasterizer(std::make_unique<MeshCollector>(reader, voodoo.state(), file));
  for (const Call* call = reader.next(); call != nullptr; call = call->ends_frame ? nullptr : reader.next())
    voodoo.execute(*call);
  const Size screen = voodoo.machine().buffers.size();
  voodoo.exchange_rasterizer(std::move(own));
  if (!file.document.contains("nodes")) return std::nullopt;

  const double aspect = double(screen.width) / screen.height;
  const size_t camera = file.add(
      "cameras", {{"type", "perspective"},
                  {"perspective", {{"aspectRatio", aspect}, {"yfov", 2 * std::atan(1 / aspect)}, {"znear", 0.01}}}});
  Json nodes = Json::array();
  for (size_t node = 0, last = file.add("nodes", {{"name", "camera"}, {"camera", camera}}); node <= last; ++node)
    nodes.push_back(node);
  file.document["scene"] = file.add("scenes", {{"nodes", nodes}});
  return file.finish();
}

}  // namespace glidetrace
