#include "replayer/redline/redline_explainer.h"

#include "replayer/redline/c_program.h"
#include "replayer/redline/lint.h"
#include "replayer/redline/stages.h"
#include "replayer/redline/state.h"
#include "replayer/redline/textures.h"

namespace glidetrace::redline {
namespace {

std::vector<std::string> differing_memory_of(const Machine& a, const Machine& b) {
  std::vector<std::string> names;
  const auto is_same = [&](const auto& one, const auto& other) {
    const ByteRange range = one.second.plane.block().range();
    return one.second.plane == other.second.plane &&
           same_bytes(bytes_in(Bytes(a.memory), range), bytes_in(Bytes(b.memory), range));
  };
  if (!std::ranges::equal(a.textures.all(), b.textures.all(), is_same)) names.emplace_back("the textures");
  if (a.screen() == b.screen() && a.surface(SurfaceName::kDepth) != b.surface(SurfaceName::kDepth))
    names.emplace_back("the Z buffer");
  return names;
}

// Vertices are in pixels, and have no field that is not read.
class PlainVertexReader final : public VertexReader {
 public:
  FieldSet fields_read() const override { return FieldSet(FieldSet::kAll); }
  ScreenPosition position(const Vertices& vertices, size_t index) override {
    const auto real = [&](Field field) { return float(int32_t(vertices.bits(index, field))) / 65536; };
    return {real(Field::kX), real(Field::kY)};
  }
};

class RedlineExplainer final : public Explainer {
 public:
  const Vocabulary& vocabulary() const override {
    static constexpr Vocabulary kWords{.texture_format = value_type(Type::kFormat),
                                       .clip_setter = "VL_SetScissorX",
                                       .example_edit = "VL_SetZBufMode=ALWAYS",
                                       .no_culling = "VL_SetZScissorEnable=DISABLE",  // It never culls.
                                       .renderer = "software Verite",
                                       .pixel_access = "memory",
                                       .aux = "z"};
    return kWords;
  }

  void list_slots(const GpuState& state, std::vector<StateSlot>& slots) const override {
    list_state_slots(machine_of(state), slots);
  }
  bool list_slots_set_by(const Call& call, const GpuState& state, std::vector<StateSlot>& slots) const override {
    return list_state_slots_set_by(call, machine_of(state), slots);
  }
  // A new display leaves the registers alone.
  std::vector<bool> slots_from_before_opening(const GpuState& state) const override {
    std::vector<StateSlot> slots;
    list_slots(state, slots);
    return std::vector(slots.size(), true);
  }
  std::vector<StateValue> values(const GpuState& state) const override {
    return state_values(machine_of(state).registers, machine_of(state).display);
  }
  std::vector<StateValue> default_values(const GpuState& state) const override {
    return state_values({}, machine_of(state).display);
  }
  std::vector<StateValue> formulas(const GpuState& state) const override { return state_formulas(machine_of(state)); }
  std::vector<StateSection> sections(const GpuState& state, const Signature& /*last_call*/) const override {
    return state_sections(machine_of(state));
  }
  std::vector<std::string> differing_memory(const GpuState& a, const GpuState& b) const override {
    return differing_memory_of(machine_of(a), machine_of(b));
  }

  FragmentWords explain(const Fragment& fragment) const override {
    return explain_fragment(static_cast<const VeriteFragment&>(fragment));
  }
  std::unique_ptr<VertexReader> read_vertices(const GpuState& /*state*/) const override {
    return std::make_unique<PlainVertexReader>();
  }

  std::vector<TextureUnitFacts> texture_units(const GpuState& state) const override {
    return {{"Video memory", machine_of(state).memory_size(), machine_of(state).memory_size()}};
  }
  std::vector<StoredTexture> resident_textures(const GpuState& state) const override {
    return redline::resident_textures(machine_of(state));
  }
  std::vector<StoredTexture> bound_textures(const GpuState& state) const override {
    return redline::bound_textures(machine_of(state));
  }
  SampledDownloads sampled_downloads(const GpuState& state) const override {
    return {sampled_serial(machine_of(state))};
  }
  DownloadCount count_downloads(const GpuState& state, int unit) const override {
    const TextureList& textures = machine_of(state).textures;
    return unit == 0 ? DownloadCount{textures.writes(), textures.all().size()} : DownloadCount();
  }
  std::vector<uint64_t> resident_serials(const GpuState& state, int /*unit*/) const override {
    std::vector<uint64_t> serials;
    for (const auto& [address, texture] : machine_of(state).textures.all()) serials.push_back(texture.serial);
    return serials;
  }

  std::unique_ptr<RuleChecker> check_rules(const GpuState& start) const override {
    return check_redline_rules(machine_of(start));
  }
  std::string frame_as_c_program(const Header& /*header*/, uint64_t frame, const CallSource& calls) const override {
    return write_c_program(frame, calls);
  }
  void replace_textures(const GpuState& original, const GpuState& copy, TextureReplacements& replacements,
                        const CallSink& sink) const override {
    load_replacement(machine_of(original), machine_of(copy), replacements, sink);
  }
};

}  // namespace

const Explainer& redline_explainer() {
  static constexpr RedlineExplainer kExplainer;
  return kExplainer;
}

}  // namespace glidetrace::redline
