#include "replayer/glide/lint.h"

#include <fmt/format.h>

#include <cmath>

#include "backend/glide/glide_gpu.h"
#include "replayer/analysis/state_origins.h"
#include "replayer/glide/lint_extensions.h"

namespace glidetrace {
namespace {

constexpr LintRule kNotLoaded{"texture-not-loaded",
                              "Download every level that the mipmap mode can reach, or narrow the LOD range."};
constexpr LintRule kOverwritten{
    "texture-overwritten",
    "Space textures by grTexTextureMemRequired, and download one again after its memory was reused."};
constexpr LintRule kBoundary{"texture-across-boundary", "Move the mipmap so that no level lies on both sides of 2 MB."};
constexpr LintRule kNoTable{"missing-table",
                            "Download the palette or NCC table with grTexDownloadTable before drawing."};
constexpr LintRule kNoParameter{"missing-parameter",
                                "Enable it with grVertexLayout, or turn off the mode that needs it."};
constexpr LintRule kBufferConflict{
    "buffer-conflict", "There is one auxiliary buffer: open it, and use it for depth or for alpha, not both."};
constexpr LintRule kCoordinateRange{"coordinate-range", "Clip triangles so that x and y stay within -2048 to 2047."};
constexpr LintRule kColorRange{"color-range", "Clamp colours and alpha to 0 to 255: beyond that they wrap."};
constexpr LintRule kDepthRange{
    "depth-range",
    "Clip to the near and far planes: w runs from 1 to 65528, and z from 0 to 65535, or to 16777215 with 32 bits."};
constexpr LintRule kUnderLock{"draw-under-lock", "Call grLfbUnlock before drawing."};
constexpr LintRule kStateInStrip{"state-in-strip", "Start a new strip or fan after changing the state."};
constexpr LintRule kFogStep{"fog-step", "Keep each entry of the fog table 0 to 63 above the one before."};

// What is wrong with a bound pipeline, to be reported for each call that draws with it.
struct StandingFault {
  const LintRule* rule;
  std::string message;
};

// The bytes of a level have to come from one download, or from downloads that were meant to lie side by side.
std::optional<StandingFault> check_level(const Tmu& tmu, bool has_two_banks, int index, const TextureUnit& unit,
                                         int level) {
  const uint32_t start = tmu.memory.wrap(unit.level_address[level]);
  const uint32_t size = unit.shape.level_bytes(level);
  const auto fault = [&](const LintRule& rule, std::string_view what) {
    return StandingFault{&rule, fmt::format("TMU {} can sample the {}x{} level at {:#x}, {}", index,
                                            unit.shape.width(level), unit.shape.height(level), start, what)};
  };
  if (has_two_banks && start < kBankSize && start + size > kBankSize)
    return fault(kBoundary, "which crosses the 2 MB boundary");
  if (const uint64_t own = tmu.contents.level_at({start, size}); own != 0) {
    const std::optional<TextureContents::Piece> intruder = tmu.contents.intruder(own);
    if (!intruder) return std::nullopt;  // Titles may download only the rows that they use.
    const auto other = tmu.contents.levels().find(intruder->level);
    const ByteRange place = other != tmu.contents.levels().end() ? other->second.place : intruder->place;
    return fault(kOverwritten, fmt::format("of which a later download to {:#x} overwrote a part", place.address));
  }
  uint32_t loaded = 0;
  for (const TextureContents::Piece& piece : tmu.contents.pieces_in({start, size})) loaded += piece.place.size;
  if (loaded == size) return std::nullopt;
  return fault(kNotLoaded, loaded == 0 ? "which was never downloaded" : "of which only a part was downloaded");
}

// Takes the place of a rasteriser, to see triangles as the chip would get them.
class DrawChecker final : public Rasterizer {
 public:
  DrawChecker(FindingList& findings, const Board& board) : findings_(findings), has_one_pool_(board.has_one_pool()) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target /*target*/) override {
    pipeline_ = &pipeline;
    faults_.clear();
    for (int index = 0; index < pipeline.tmu_count; ++index) {
      if (pipeline.tmus[index].samples) check_texture(tmus, index, pipeline.tmus[index]);
    }
  }

  void draw(const Corner& a, const Corner& b, const Corner& c) override {
    for (const StandingFault& fault : faults_) findings_.add(*fault.rule, "{}", fault.message);
    for (const Corner* corner : {&a, &b, &c}) check_corner(*corner);
  }

  void clear(const Clear& /*clear*/) override {}
  void forget_texels(int /*tmu*/, uint32_t /*address*/, uint32_t /*size*/) override {}
  PixelCounts finish() override { return {}; }

 private:
  void check_texture(std::span<const Tmu> tmus, int index, const TextureUnit& unit) {
    const Tmu& tmu = tmus[index];
    const bool has_two_banks = !has_one_pool_ && tmu.memory.size() == 2 * kBankSize;
    if (uses_palette(unit.shape.format) && !tmu.has_palette)
      faults_.push_back({&kNoTable, fmt::format("TMU {} samples a palette format and has no palette", index)});
    if (uses_ncc(unit.shape.format) && !tmu.has_ncc[unit.second_ncc ? 1 : 0])
      faults_.push_back(
          {&kNoTable, fmt::format("TMU {} samples a YIQ format and has no NCC table {:d}", index, unit.second_ncc)});
    for (int lod = unit.lod_min / kLodOne; lod <= unit.lod_max / kLodOne; ++lod) {
      if (auto fault = check_level(tmus[unit.bank], has_two_banks, index, unit, unit.level_for_lod[lod]))
        faults_.push_back(std::move(*fault));
    }
  }

  void check_corner(const Corner& corner) {
    const auto within = [](float value, float low, float high) { return value >= low && value < high; };
    // Titles add a large power of two to snap coordinates, and the chip drops it.
    const auto on_chip = [&](float value) {
      return within(value, -2048, 2048) || within(std::fabs(value), 0x1p19F - 2048, 0x1p20F);
    };
    if (!on_chip(corner.x) || !on_chip(corner.y))
      findings_.add(kCoordinateRange, "a corner is at {}, {}", corner.x, corner.y);
    for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) {
      const bool iterated = channel == kAlpha ? pipeline_->iterates_alpha : pipeline_->iterates_rgb;
      if (iterated && !within(corner.values[channel], -1, 257))
        findings_.add(kColorRange, "a corner has {} = {}", "rgba"[channel], corner.values[channel]);
    }
    const float q = corner.values[kW];
    if (pipeline_->depth == DepthSource::kW ? !(q > 0 && q <= 1) : pipeline_->iterates_w && !within(q, 0, 4096))
      findings_.add(kDepthRange, "a corner has 1/w = {}", q);
    if (pipeline_->iterates_z && !within(corner.values[kZ], -1, float(pipeline_->farthest()) + 2))
      findings_.add(kDepthRange, "a corner has z = {}", corner.values[kZ]);
  }

  FindingList& findings_;
  bool has_one_pool_;
  const Pipeline* pipeline_ = nullptr;
  std::vector<StandingFault> faults_;
};

void check_buffers(const Machine& machine, const Pipeline& p, FindingList& findings) {
  const auto reads_alpha = [](BlendFactor factor) {
    return factor == BlendFactor::kDestinationAlpha || factor == BlendFactor::kOneMinusDestinationAlpha;
  };
  const bool has_depth = p.depth != DepthSource::kNone;
  const bool lacks_alpha = has_depth && p.bits == ColorBits::k565;
  if (machine.window.aux_buffers == 0 && p.aux_target == BufferName::kAux && (has_depth || p.has_alpha_buffer())) {
    findings.add(kBufferConflict, "{} buffering is on, and the window has {} colour buffers and no auxiliary one",
                 has_depth ? "depth" : "alpha", machine.window.color_buffers);
  } else if (lacks_alpha && (reads_alpha(p.blend.source) || reads_alpha(p.blend.destination) ||
                             p.blend.source == BlendFactor::kSaturateOrPrefog)) {
    findings.add(kBufferConflict, "blending reads destination alpha while the auxiliary buffer holds depth");
  } else if (lacks_alpha && machine.api == Api::kGlide3 && machine.state.grColorMask.alpha) {
    findings.add(kBufferConflict, "grColorMask enables the alpha buffer while depth buffering is on");
  }
}

void check_draw_call(GlideGpu& gpu, const Call& call, FindingList& findings) {
  const Machine& machine = gpu.state();
  if (machine.locks[0] || machine.locks[1])
    findings.add(kUnderLock, "the LFB is locked for {}", machine.locks[1] ? "writing" : "reading");
  if (call.kind() != Kind::kDraw) return;
  check_buffers(machine, gpu.pipeline(), findings);
  check_extensions(machine, gpu.pipeline(), findings);
  gpu.vertex_fetch().fields_missing().for_each([&](Field field) {
    findings.add(kNoParameter, "the state needs {}, which the vertex layout lacks",
                 family(machine.api).field(field).name);
  });
  for (size_t vertex = 0; vertex < call.vertices.count; ++vertex) {
    const float x = call.vertices.value(vertex, Field::kX);
    const float y = call.vertices.value(vertex, Field::kY);
    if (!std::isfinite(x) || !std::isfinite(y)) findings.add(kCoordinateRange, "a corner is at {}, {}", x, y);
  }
}

void check_fog_table(Bytes table, FindingList& findings) {
  for (size_t i = 1; i < table.size(); ++i) {
    const int step = static_cast<int>(table[i]) - static_cast<int>(table[i - 1]);
    if (step < 0 || step >= 64) findings.add(kFogStep, "the fog table steps by {} from entry {} to {}", step, i - 1, i);
  }
}

// Follows calls on a Voodoo of its own, which draws nothing.
class GlideRules final : public RuleChecker {
 public:
  explicit GlideRules(const Machine& start) : gpu_(start.api, start.board, kNoDrawing), origins_(start) {
    gpu_.exchange_rasterizer(std::make_unique<DrawChecker>(findings, start.board));
    gpu_.restore(start);
  }

  Diagnostics& diagnostics() override { return gpu_.diagnostics(); }

 private:
  void check_call(const Call& call, uint64_t number) override {
    if (gpu_.state().open && (call.kind() == Kind::kDraw || call.kind() == Kind::kClear))
      check_draw_call(gpu_, call, findings);
    check_board_has(gpu_.state(), call, findings);
    if (function_of(call) == Function::grFogTable) check_fog_table(call.data[0], findings);
    if (call.kind() == Kind::kDraw) {
      if (state_change_ != 0 && call.signature->argument("mode") &&
          call.named("mode") > uint32_t(Primitive::kTriangles))
        findings.add(kStateInStrip, "call {} changed the state since the strip or fan began", state_change_);
      state_change_ = 0;
    }
    gpu_.execute(call);
    if (origins_.follow(gpu_.state(), call, number)) state_change_ = number;
  }

  GlideGpu gpu_;
  StateOrigins origins_;
  uint64_t state_change_ = 0;  // the last call since a draw that changed the state, or 0
};

}  // namespace

std::unique_ptr<RuleChecker> check_glide_rules(const Machine& start) { return std::make_unique<GlideRules>(start); }

}  // namespace glidetrace
