#include "replayer/glide/glide_explainer.h"

#include <fmt/format.h>

#include "backend/glide/derive_pipeline.h"
#include "backend/glide/glide_gpu.h"
#include "backend/glide/memory_map.h"
#include "backend/glide/recreate.h"
#include "backend/voodoo/watch/tapped_triangle.h"
#include "replayer/glide/c_program.h"
#include "replayer/glide/lint.h"
#include "replayer/glide/stages.h"
#include "replayer/glide/state_slots.h"
#include "replayer/glide/state_values.h"
#include "replayer/glide/texture_replacement.h"
#include "replayer/glide/textures.h"

namespace glidetrace {
namespace {

bool same_texture_memory(const TextureMemory& a, const TextureMemory& b) {
  std::array<Buffer, 2> bytes{Buffer(std::min(a.size(), b.size())), Buffer(std::min(a.size(), b.size()))};
  a.read(0, bytes[0]);
  b.read(0, bytes[1]);
  return bytes[0] == bytes[1];
}

std::vector<std::string> differing_memory_of(const Machine& a, const Machine& b) {
  std::vector<std::string> names;
  for (size_t i = 0; i < std::min(a.tmus.size(), b.tmus.size()); ++i) {
    const Tmu& one = a.tmus[i];
    const Tmu& other = b.tmus[i];
    if (!same_texture_memory(one.memory, other.memory)) names.push_back(fmt::format("the texture memory of TMU {}", i));
    if (one.palette != other.palette) names.push_back(fmt::format("the palette of TMU {}", i));
    if (one.ncc_colors != other.ncc_colors) names.push_back(fmt::format("the NCC tables of TMU {}", i));
  }
  if (a.fog_table != b.fog_table) names.emplace_back("the fog table");
  if (a.screen() == b.screen() && a.surface(SurfaceName::kDepth) != b.surface(SurfaceName::kDepth))
    names.emplace_back(a.buffers.format().is_wide() ? "the depth or stencil buffer" : "the depth or alpha buffer");
  return names;
}

std::vector<StateValue> values_as_opened(const Machine& machine) {
  GlideGpu fresh(machine.api, machine.board, kNoDrawing);
  fresh.diagnostics().keep_out_of_log();
  fresh.execute(opening_call(machine.api, machine.window, machine.window.format != ScreenFormat::k565));
  return state_values(fresh.state());
}

class GlideVertexReader final : public VertexReader {
 public:
  explicit GlideVertexReader(const Machine& machine)
      : pipeline_(derive_pipeline(machine, machine.state)), fetch_(machine, machine.state, pipeline_) {}

  FieldSet fields_read() const override { return fetch_.fields_read(); }

  ScreenPosition position(const Vertices& vertices, size_t index) override {
    Corner corner{};
    fetch_.expect(vertices.fields);
    fetch_.fetch(vertices, index, corner);
    return screen_position(pipeline_, corner);
  }

 private:
  Pipeline pipeline_;
  VertexFetch fetch_;
};

class GlideExplainer final : public Explainer {
 public:
  const Vocabulary& vocabulary() const override {
    static constexpr Vocabulary kWords{value_type(Type::kTexFormat),
                                       "grClipWindow",
                                       "grFogMode=DISABLE",
                                       "grCullMode=DISABLE",
                                       "software Voodoo",
                                       "LFB",
                                       "aux"};
    return kWords;
  }

  void list_slots(const GpuState& state, std::vector<StateSlot>& slots) const override {
    list_state_slots(machine_of(state), slots);
  }
  bool list_slots_set_by(const Call& call, const GpuState& state, std::vector<StateSlot>& slots) const override {
    return list_state_slots_set_by(function_of(call), machine_of(state), slots);
  }
  std::vector<bool> slots_from_before_opening(const GpuState& state) const override {
    return glidetrace::slots_from_before_opening(machine_of(state));
  }
  std::vector<StateValue> values(const GpuState& state) const override { return state_values(machine_of(state)); }
  std::vector<StateValue> default_values(const GpuState& state) const override {
    return values_as_opened(machine_of(state));
  }
  std::vector<StateValue> formulas(const GpuState& state) const override {
    return glidetrace::formulas(machine_of(state));
  }
  std::vector<StateSection> sections(const GpuState& state, const Signature& last_call) const override {
    return state_sections(machine_of(state), last_call);
  }
  std::vector<std::string> differing_memory(const GpuState& a, const GpuState& b) const override {
    return differing_memory_of(machine_of(a), machine_of(b));
  }

  FragmentWords explain(const Fragment& fragment) const override {
    return explain_fragment(static_cast<const VoodooFragment&>(fragment));
  }
  std::unique_ptr<VertexReader> read_vertices(const GpuState& state) const override {
    return std::make_unique<GlideVertexReader>(machine_of(state));
  }

  std::vector<TextureUnitFacts> texture_units(const GpuState& state) const override {
    const Machine& machine = machine_of(state);
    std::vector<TextureUnitFacts> units;
    units.reserve(machine.tmus.size());
    for (const Tmu& tmu : machine.tmus) {
      const uint32_t pool =
          units.empty() ? own_texture_bytes(machine) * static_cast<uint32_t>(machine.board.tmu_count) : 0;
      units.push_back({fmt::format("TMU {}", units.size()),
                       machine.board.has_one_pool() ? pool : machine.board.tmu_bytes, tmu.memory.size()});
    }
    return units;
  }
  std::vector<StoredTexture> resident_textures(const GpuState& state) const override {
    return glidetrace::resident_textures(machine_of(state));
  }
  std::vector<StoredTexture> bound_textures(const GpuState& state) const override {
    return glidetrace::bound_textures(machine_of(state));
  }
  SampledDownloads sampled_downloads(const GpuState& state) const override {
    return glidetrace::sampled_downloads(machine_of(state));
  }
  DownloadCount count_downloads(const GpuState& state, int unit) const override {
    if (unit >= machine_of(state).board.tmu_count) return {};
    const TextureContents& contents = machine_of(state).tmus[unit].contents;
    return {contents.downloads(), contents.levels().size()};
  }
  std::vector<uint64_t> resident_serials(const GpuState& state, int unit) const override {
    std::vector<uint64_t> serials;
    for (const auto& [key, level] : machine_of(state).tmus[unit].contents.levels())
      serials.push_back(level.last_serial);
    return serials;
  }

  std::unique_ptr<RuleChecker> check_rules(const GpuState& start) const override {
    return check_glide_rules(machine_of(start));
  }
  std::string frame_as_c_program(const Header& header, uint64_t frame, const CallSource& calls) const override {
    return write_c_program(header, frame, calls);
  }

  void replace_textures(const GpuState& original, const GpuState& copy, TextureReplacements& replacements,
                        const CallSink& sink) const override {
    download_replacements(machine_of(original), machine_of(copy), replacements, sink);
  }
};

}  // namespace

const Explainer& glide_explainer() {
  static constexpr GlideExplainer kExplainer;
  return kExplainer;
}

}  // namespace glidetrace
