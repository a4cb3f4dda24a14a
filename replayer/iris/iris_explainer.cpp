#include "replayer/iris/iris_explainer.h"

#include "backend/iris/calls/context.h"
#include "backend/iris/geometry/mapping.h"
#include "backend/iris/iris_gpu.h"
#include "backend/iris/scan_out.h"
#include "format/api/symbols.h"
#include "format/iris/properties.h"
#include "replayer/iris/c_program.h"
#include "replayer/iris/lint.h"
#include "replayer/iris/stages.h"
#include "replayer/iris/state_slots.h"
#include "replayer/iris/state_values.h"
#include "replayer/iris/textures.h"

namespace glidetrace::iris {
namespace {

std::vector<std::string> differing_memory_of(const Machine& a, const Machine& b) {
  std::vector<std::string> names;
  const auto is_same_texture = [](const auto& one, const auto& other) {
    return one.first == other.first && one.second.hash == other.second.hash;
  };
  if (!std::ranges::equal(a.definitions.textures, b.definitions.textures, is_same_texture))
    names.emplace_back("the textures");
  if (a.maps.entries != b.maps.entries) names.emplace_back("the colour maps");
  if (a.screen() == b.screen() && a.surface(SurfaceName::kDepth) != b.surface(SurfaceName::kDepth))
    names.emplace_back("the z-buffer or the stencil planes");
  return names;
}

std::vector<StateValue> values_as_opened(const Machine& machine) {
  IrisGpu fresh(machine.board, kNoDrawing);
  fresh.diagnostics().keep_out_of_log();
  if (const Window* window = machine.window()) {
    fresh.execute(make_call(Function::prefposition, {window->x, window->x + window->size.width - 1, window->y,
                                                     window->y + window->size.height - 1}));
    fresh.execute(make_call(Function::winopen));
  }
  return state_values(fresh.state());
}

std::vector<std::string_view> property_names(Type list, Bytes floats) {
  if (list != Type::kLightingProperties && list != Type::kTextureProperties && list != Type::kEnvironmentProperties)
    return {};
  const Type names = list == Type::kLightingProperties  ? Type::kLightingProperty
                     : list == Type::kTextureProperties ? Type::kTextureProperty
                                                        : Type::kEnvironmentProperty;
  const auto name_of = [](Type type, int32_t value) {
    return symbol_name(Api::kIris, value_type(type), uint32_t(value));
  };
  std::vector<std::string_view> constants;
  const auto add = [&](int32_t name, const Vector4& values) {
    const size_t count = property_size(list, name).value_or(0);
    constants.push_back(name_of(names, name));
    constants.resize(constants.size() + count);
    if (list == Type::kTextureProperties && count == 1) {
      const bool is_filter = name < int32_t(TextureProperty::kTX_WRAP);
      constants.back() = name_of(is_filter ? Type::kTextureFilter : Type::kTextureEdge, property_number(values[0]));
    }
  };
  if (!for_each_property(list, floats, add)) constants.push_back(name_of(names, 0));
  return constants;
}

class IrisVertexReader final : public VertexReader {
 public:
  explicit IrisVertexReader(const Machine& machine) : machine_(machine) {}

  FieldSet fields_read() const override { return coordinate_fields(4); }

  Vertices from_arguments(const Call& call, Buffer& storage) const override {
    constexpr std::array kAtOnePlace{Function::pnt, Function::move, Function::draw, Function::pmv, Function::pdr};
    constexpr std::array kWithTwoCorners{Function::rect, Function::rectf, Function::sbox, Function::sboxf};
    const auto count = uint32_t(std::ranges::count(kAtOnePlace, base_of(call)) +
                                2 * std::ranges::count(kWithTwoCorners, base_of(call)));
    if (count == 0) return {};
    storage.clear();
    for (size_t i = 0; i < call.signature->argument_count; ++i) append_value(storage, real(call, i));
    return {coordinate_fields(call.signature->argument_count / count), count, storage};
  }

  ScreenPosition position(const Vertices& vertices, size_t index) override {
    constexpr float kFar = 1e6F;
    const Window* window = machine_.window();
    if (window == nullptr) return {-kFar, -kFar};
    const Vector4 clip = object_coordinates(vertices, index) * window->modes.transforms.to_clip();
    if (!(clip[3] > 0)) return {-kFar, -kFar};
    const std::array<double, 3> at = to_window(machine_, clip);
    const Rect place = PictureArea(machine_).place_of(*window);
    return {within(float(place.left + window->origin().x + at[0] + 0.5), -kFar, kFar),
            within(float(place.top + window->origin().y - at[1] + 0.5), -kFar, kFar)};
  }

 private:
  const Machine& machine_;
};

class IrisExplainer final : public Explainer {
 public:
  const Vocabulary& vocabulary() const override {
    static constexpr Vocabulary kWords{.texture_format = kTextureFormat,
                                       .clip_setter = "scrmask",
                                       .example_edit = "zbuffer=FALSE",
                                       .no_culling = "backface=FALSE frontface=FALSE",
                                       .renderer = "software IRIS",
                                       .pixel_access = "frame buffer",
                                       .aux = "z",
                                       .least_depth = kNearestZ,
                                       .has_chroma_key = false,
                                       .has_texture_addresses = false,
                                       .groups_calls = true};
    return kWords;
  }

  void list_slots(const GpuState& state, std::vector<StateSlot>& slots) const override {
    list_state_slots(machine_of(state), slots);
  }
  bool list_slots_set_by(const Call& call, const GpuState& state, std::vector<StateSlot>& slots) const override {
    return list_state_slots_set_by(call, machine_of(state), slots);
  }
  // Calls that move a window have the role of those that open one, and it keeps all its modes.
  std::vector<bool> slots_from_before_opening(const GpuState& state) const override {
    return slots_unlike_defaults(machine_of(state));
  }
  std::vector<StateValue> values(const GpuState& state) const override { return state_values(machine_of(state)); }
  std::vector<StateValue> default_values(const GpuState& state) const override {
    return values_as_opened(machine_of(state));
  }
  std::vector<StateValue> formulas(const GpuState& state) const override { return iris::formulas(machine_of(state)); }
  std::vector<StateSection> sections(const GpuState& state, const Signature& last_call) const override {
    return state_sections(machine_of(state), last_call);
  }
  std::vector<std::string> differing_memory(const GpuState& a, const GpuState& b) const override {
    return differing_memory_of(machine_of(a), machine_of(b));
  }
  std::vector<std::string_view> constants_in(const ValueType& list, Bytes floats) const override {
    return property_names(static_cast<Type>(list.number), floats);
  }
  bool is_within_primitive(const GpuState& state) const override {
    return machine_of(state).primitive.began_with.has_value();
  }

  FragmentWords explain(const Fragment& fragment) const override {
    return explain_fragment(static_cast<const IrisFragment&>(fragment));
  }
  std::unique_ptr<VertexReader> read_vertices(const GpuState& state) const override {
    return std::make_unique<IrisVertexReader>(machine_of(state));
  }

  std::vector<TextureUnitFacts> texture_units(const GpuState& /*state*/) const override { return {{"TX_TEXTURE_0"}}; }
  std::vector<StoredTexture> resident_textures(const GpuState& state) const override {
    return iris::resident_textures(machine_of(state));
  }
  std::vector<StoredTexture> bound_textures(const GpuState& state) const override {
    return iris::bound_textures(machine_of(state));
  }
  SampledDownloads sampled_downloads(const GpuState& state) const override {
    const Texture* texture = machine_of(state).texture_in_use();
    return {texture != nullptr ? texture->serial : 0};
  }
  DownloadCount count_downloads(const GpuState& state, int unit) const override {
    const Definitions& defined = machine_of(state).definitions;
    return unit == 0 ? DownloadCount{defined.textures_defined, defined.textures.size()} : DownloadCount();
  }
  std::vector<uint64_t> resident_serials(const GpuState& state, int /*unit*/) const override {
    std::vector<uint64_t> serials;
    for (const auto& [index, texture] : machine_of(state).definitions.textures) serials.push_back(texture.serial);
    return serials;
  }

  std::unique_ptr<RuleChecker> check_rules(const GpuState& start) const override {
    return check_iris_rules(machine_of(start));
  }
  std::string frame_as_c_program(const Header& header, uint64_t frame, const CallSource& calls) const override {
    return write_c_program(header, frame, calls);
  }
  void replace_textures(const GpuState& original, const GpuState& copy, TextureReplacements& replacements,
                        const CallSink& sink) const override {
    define_replacement(machine_of(original), machine_of(copy), replacements, sink);
  }
};

}  // namespace

const Explainer& iris_explainer() {
  static constexpr IrisExplainer kExplainer;
  return kExplainer;
}

}  // namespace glidetrace::iris
