#include "replayer/glide/lint_extensions.h"

#include "backend/glide/canvas.h"
#include "backend/glide/derive_formulas.h"
#include "format/glide/extents.h"
#include "format/glide/symbols.h"

namespace glidetrace {
namespace {

constexpr LintRule kNoExtension{"missing-extension",
                                "Look for it in GR_EXTENSION first, or record on a later board with --board."};
constexpr LintRule kNeedsWidePixels{"needs-32-bits",
                                    "Open the window with GR_PIXFMT_ARGB_8888 and an auxiliary buffer."};
constexpr LintRule kNoSamples{"no-samples", "Set a bit of grTBufferWriteMaskExt for one of the window's samples."};
constexpr LintRule kMixedCombine{"mixed-combine",
                                 "Set the colour, alpha and texture units all with the COMBINE calls, or none."};
constexpr LintRule kCombineSource{
    "combine-source",
    "Use the texture sources in a TMU's calls only, and the constant and GR_CMBX_TEXTURE_* in the others."};
constexpr LintRule kTextureBuffer{
    "texture-buffer",
    "Name a level in the screen's format with grTextureBufferExt, and do not sample it while drawing to it."};
constexpr LintRule kTextureAlignment{"texture-alignment", "Start textures at multiples of GR_TEXTURE_ALIGN."};

template <class Arguments>
void check_sources(CombineStage stage, const Arguments& formula, FindingList& findings) {
  for (const CombineSource source : {formula.a, formula.b, formula.c, formula.d}) {
    if (!has_source(stage, source)) {
      findings.add(kCombineSource, "{} names {}, which that unit lacks",
                   find_signature(Api::kGlide3, formula.kFunction)->name,
                   symbol_name(Api::kGlide3, Type::kCombineSource, uint32_t(source)));
    }
  }
}

void check_combine(const GlideState& state, const Pipeline& p, FindingList& findings) {
  if (state.extends_combine) {
    check_sources(CombineStage::kPixel, state.grColorCombineExt, findings);
    check_sources(CombineStage::kPixel, state.grAlphaCombineExt, findings);
  }
  for (int index = 0; index < p.tmu_count; ++index) {
    const TmuState& tmu = state.tmus[index];
    if (tmu.extends_rgb) check_sources(CombineStage::kTmu, tmu.grTexColorCombineExt, findings);
    if (tmu.extends_alpha) check_sources(CombineStage::kTmu, tmu.grTexAlphaCombineExt, findings);
    if (tmu.extends_rgb != state.extends_combine || tmu.extends_alpha != state.extends_combine)
      findings.add(kMixedCombine, "TMU {} and the colour unit were not set in the same way", index);
  }
}

void check_canvas(const Machine& machine, const Pipeline& p, FindingList& findings) {
  if (machine.state.grRenderBuffer.buffer != BufferName::kTexture) return;
  const std::optional<Canvas> canvas = find_canvas(machine, machine.state, BufferName::kTexture);
  if (!canvas) return findings.add(kTextureBuffer, "draws go to a texture, and none is named");
  if (const TexFormat format = machine.state.grTextureBufferExt.format; format != own_format(p.bits))
    findings.add(kTextureBuffer, "the texture is {}, and gets pixels of another format",
                 symbol_name(machine.api, Type::kTexFormat, uint32_t(format)));
  if (samples_any_of(p, machine.tmus[0].memory, canvas->place))
    findings.add(kTextureBuffer, "the texture at {:#x} is sampled while it is drawn to", canvas->place.address);
}

}  // namespace

void check_board_has(const Machine& machine, const Call& call, FindingList& findings) {
  if (call.kind() == Kind::kDraw) return;
  const Function function = function_of(call);
  std::optional<Extension> needed = extension_for(machine.api, function);
  if (function == Function::grTexSource) {
    const std::optional<TextureShape> shape = tex_info_shape(machine.api, call);
    if (shape && shape->needs_texfmt()) needed = Extension::kTexFmt;
    if (machine.board.packing == TexturePacking::kAligned && call.named("address") % 16 != 0)
      findings.add(kTextureAlignment, "the texture starts at {:#x}", call.named("address"));
  }
  if (function == Function::grEnable && call.arguments[0] == uint32_t(Capability::kStencil))
    needed = Extension::kPixExt;
  if (needed && !machine.board.has(*needed))
    findings.add(kNoExtension, "a {} lacks {}", chip_name(machine.board.chip), kExtensionNames[size_t(*needed)]);
}

void check_extensions(const Machine& machine, const Pipeline& p, FindingList& findings) {
  const GlideState& state = machine.state;
  if (state.stencil && (!p.is_wide() || machine.window.aux_buffers == 0))
    findings.add(kNeedsWidePixels, "the stencil test is on, and the window has no stencil");
  if (!p.is_wide() && state.grColorMaskExt.fields() != arguments::grColorMaskExt().fields())
    findings.add(kNeedsWidePixels, "grColorMaskExt has no effect on 16-bit pixels");
  if ((p.sample_mask & ((1U << p.samples) - 1)) == 0)
    findings.add(kNoSamples, "the T-buffer mask leaves out all {} samples", p.samples);
  check_combine(state, p, findings);
  check_canvas(machine, p, findings);
}

}  // namespace glidetrace
