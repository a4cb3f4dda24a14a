#include "replayer/export/gltf.h"

#include <cmath>

#include "replayer/analysis/eye_space.h"
#include "replayer/explainer.h"
#include "replayer/export/sampled_textures.h"
#include "replayer/output/json.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

// OpenGL's numbers, which glTF uses.
constexpr int kGlFloat = 5126, kGlNearest = 9728, kGlLinear = 9729, kGlArrayBuffer = 34962;
constexpr int kGlPoints = 0, kGlLines = 1;
constexpr std::array kGlWraps{10497, 33071, 33648};  // by TextureWrap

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
class MeshCollector final : public Watcher {
 public:
  MeshCollector(const Player& player, GltfFile& file) : player_(player), file_(file) {}

  void start_batch() override {
    if (vertices_.empty()) first_call_ = player_.reader().number();
  }

  void see(const WatchedTriangle& seen) override {
    if (seen.goes_to_texture()) return;
    if (const size_t corners = count_corners(seen); corners != corners_) {
      end_node();
      start_batch();
      corners_ = corners;
    }
    if (const std::optional<Frustum> frustum = frustum_of(seen)) frustums_.add(*frustum, seen);
    if (vertices_.empty()) choose_material(seen);
    const std::array triangle{vertex(seen, 0), vertex(seen, 1), vertex(seen, 2)};
    const auto numbers = std::bit_cast<std::array<float, sizeof triangle / sizeof(float)>>(triangle);
    if (std::ranges::all_of(numbers, [](float value) { return std::isfinite(value); }))
      vertices_.insert(vertices_.end(), triangle.begin(), triangle.begin() + ptrdiff_t(corners_));
  }

  // Where calls are grouped, each primitive is a batch of its own.
  void end_batch() override {
    if (!explainer(player_.state().api).vocabulary().groups_calls) end_node();
  }

  void end_node() {
    if (!vertices_.empty()) add_mesh();
    vertices_.clear();
  }

  std::optional<Frustum> frustum() const { return frustums_.of_scene(); }

 private:
  // 1 for a point, and 2 for a line.
  static size_t count_corners(const WatchedTriangle& triangle) {
    const auto same = [&](size_t a, size_t b) {
      const std::optional<EyePlace> one = triangle.eye_place(a), other = triangle.eye_place(b);
      return one && other && one->position == other->position;
    };
    return !same(1, 2) ? 3 : !same(0, 1) ? 2 : 1;
  }

  static float texels_under(const WatchedTriangle& triangle, const SampledTexture& texture) {
    const auto on_texture = [&](size_t corner) {
      const auto [u, v] = triangle.texture_position(texture.unit, corner);
      return ScreenPosition{u * float(texture.levels[0].size.width), v * float(texture.levels[0].size.height)};
    };
    const ScreenPosition a = on_texture(0), b = on_texture(1), c = on_texture(2);
    return std::abs((a.x - b.x) * (b.y - c.y) - (b.x - c.x) * (a.y - b.y)) / 2;
  }

  // A material has one texture. Of a surface and its light map, which may be on either unit, the surface is the finer.
  void choose_material(const WatchedTriangle& triangle) {
    material_ = triangle.material();
    texture_.reset();
    for (const SampledTexture& each : triangle.textures()) {
      if (!texture_ || texels_under(triangle, each) > texels_under(triangle, *texture_)) texture_ = each;
    }
    if (!texture_) return;
    const SampledTextures::Number number = textures_.number(*texture_);
    image_ = number.value;
    if (!number.is_new) return;
    const TextureImage image = texture_->levels[0].image();
    file_.add("images", {{"mimeType", "image/png"},
                         {"bufferView", file_.add_view(encode_png(image.size, PngChannels::kRgba, image.rgba))}});
  }

  GltfVertex vertex(const WatchedTriangle& triangle, size_t corner) const {
    GltfVertex result{eye_position(triangle, corner, player_.state().screen()), triangle.color(corner)};
    for (float& channel : result.color) channel = std::clamp(channel / 255, 0.0F, 1.0F);
    for (float& channel : std::span(result.color).first(3)) channel = std::pow(channel, 2.2F);  // glTF's are linear
    if (texture_) result.uv = triangle.texture_position(texture_->unit, corner);
    return result;
  }

  size_t add_material() {
    Json material{{"doubleSided", true},
                  {"alphaMode", material_.blends        ? "BLEND"
                                : material_.tests_alpha ? "MASK"
                                                        : "OPAQUE"},
                  {"extensions", {{"KHR_materials_unlit", Json::object()}}}};
    if (texture_) {
      const size_t sampler =
          file_.add("samplers", {{"magFilter", texture_->magnifies_smoothly ? kGlLinear : kGlNearest},
                                 {"wrapS", kGlWraps[size_t(texture_->wrap[0])]},
                                 {"wrapT", kGlWraps[size_t(texture_->wrap[1])]}});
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
    if (corners_ < 3) primitive["mode"] = corners_ == 1 ? kGlPoints : kGlLines;
    primitive["attributes"]["POSITION"] = file_.add("accessors", positions);
    primitive["attributes"]["COLOR_0"] = file_.add("accessors", accessor(offsetof(GltfVertex, color), "VEC4"));
    if (texture_)
      primitive["attributes"]["TEXCOORD_0"] = file_.add("accessors", accessor(offsetof(GltfVertex, uv), "VEC2"));
    const size_t mesh = file_.add("meshes", {{"primitives", Json::array({primitive})}});
    file_.add("nodes", {{"name", fmt::format("call {}", first_call_)}, {"mesh", mesh}});
  }

  const Player& player_;
  GltfFile& file_;
  SampledTextures textures_;
  uint64_t first_call_ = 0;
  WatchedTriangle::Material material_;
  std::optional<SampledTexture> texture_;
  size_t image_ = 0;
  size_t corners_ = 3;  // of each figure of the node
  std::vector<GltfVertex> vertices_;
  FrustumCount frustums_;
};

}  // namespace

std::optional<Buffer> frame_as_glb(Player& player) {
  GltfFile file;
  MeshCollector meshes(player, file);
  const Watching watching(player.gpu(), meshes);
  const bool groups_calls = explainer(player.state().api).vocabulary().groups_calls;
  while (const Call* call = player.step()) {
    if (call->ends_frame) break;
    if (groups_calls && call->kind() != Kind::kDraw && call->role() != Role::kSetsVertexValue) meshes.end_node();
  }
  const Size screen = player.gpu().finished().screen();
  meshes.end_node();
  if (!file.document.contains("nodes")) return std::nullopt;

  double aspect = double(screen.width) / screen.height;
  double half_height = 1 / aspect;
  // glTF has no lopsided frustum, so this is the least even one around the title's.
  if (const std::optional<Frustum> sides = meshes.frustum()) {
    half_height = std::max(std::abs((*sides)[2]), std::abs((*sides)[3]));
    aspect = std::max(std::abs((*sides)[0]), std::abs((*sides)[1])) / half_height;
  }
  const size_t camera = file.add(
      "cameras", {{"type", "perspective"},
                  {"perspective", {{"aspectRatio", aspect}, {"yfov", 2 * std::atan(half_height)}, {"znear", 0.01}}}});
  Json nodes = Json::array();
  for (size_t node = 0, last = file.add("nodes", {{"name", "camera"}, {"camera", camera}}); node <= last; ++node)
    nodes.push_back(node);
  file.document["scene"] = file.add("scenes", {{"nodes", nodes}});
  return file.finish();
}

}  // namespace glidetrace
