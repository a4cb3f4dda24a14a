#include "backend/verite/pixel/pipeline.h"

namespace glidetrace::redline {
namespace {

Factor factor_of(uint32_t number) {
  return number <= uint32_t(Factor::kLessSaturated) ? Factor{number} : Factor::kZero;
}

void add_depths(const Machine& machine, Style style, Pipeline& pipeline) {
  if (!machine.registers.is_on(Function::VL_SetZStride)) return;
  const uint32_t mode = machine.registers[Function::VL_SetZBufMode];
  pipeline.depth_mode = mode <= uint32_t(DepthMode::kGreaterOrEqual) ? DepthMode{mode} : DepthMode::kAlways;
  pipeline.writes_depth = style != Style::kEdge && machine.registers.is_on(Function::VL_SetZBufWrMode);
  if (!pipeline.uses_depths()) return;
  pipeline.depths = machine.depths(pipeline.target.size);
  pipeline.clip = pipeline.clip & pipeline.depths.bounds();
}

void add_shading(const Machine& machine, Pipeline& pipeline) {
  using enum Function;
  const Registers& registers = machine.registers;
  pipeline.adds_specular = machine.board.has_specular() && registers.is_on(VL_SetSpecularEnable);
  if (registers.is_on(VL_SetFogEnable)) pipeline.fog = Color::from_argb(registers[VL_SetFogColorRGB]);
  if (!registers.is_on(VL_SetBlendEnable)) return;
  pipeline.blend = {factor_of(registers[VL_SetBlendSrcFunc]), factor_of(registers[VL_SetBlendDstFunc])};
  if (registers.is_on(VL_SetDstRdDisable)) pipeline.blend->constant = Color::from_argb(registers[VL_SetDstColorARGB]);
}

}  // namespace

bool Pipeline::treads_on_itself() const {
  const Block colors = target.block(clip), own_depths = uses_depths() ? depths.block(clip) : Block();
  const ByteRange texels = samples_memory() ? source.range() : ByteRange();
  return colors.overlaps(own_depths) || overlap(texels, colors.range()) || overlap(texels, own_depths.range());
}

Pipeline derive_pipeline(const Machine& machine, Style style) {
  using enum Function;
  const Registers& registers = machine.registers;
  Pipeline pipeline{.target = machine.destination()};
  pipeline.clip = machine.scissor() & pipeline.target.bounds();
  const bool shades = style == Style::kWhole || style == Style::kUntextured;

  if (registers.is_on(VL_SetPatEnable)) {
    pipeline.pattern = {registers[VL_SetPat], (registers[VL_SetPatLength] & 31) + 1, registers[VL_SetPatOffset] & 31};
    if (registers.is_on(VL_SetPatOpaque)) pipeline.pattern->background = Color::from_argb(registers[VL_SetBGColorARGB]);
  }
  if (shades || style == Style::kEdge) add_depths(machine, style, pipeline);
  if (style == Style::kWhole) pipeline.function = source_function_of(registers);
  if (style == Style::kCopy) pipeline.function = SourceFunction::kReplace;
  if (pipeline.is_textured()) pipeline.source = source_of(machine);
  if ((shades || style == Style::kCopy) && registers.is_on(VL_SetTranspReject))
    pipeline.alpha_threshold = int(registers[VL_SetAlphaThreshold] & 255);
  if (shades) add_shading(machine, pipeline);
  if (const uint32_t offset = registers[VL_SetDitherOffset];
      style != Style::kCopy && registers.is_on(VL_SetDitherEnable))
    pipeline.dither_offset = {int(offset & 3), int(offset >> 4 & 3)};

  const PixelFormat layout = facts_of(pipeline.target.format).layout;
  pipeline.channels = channels_of(layout, registers.is_on(VL_SetDstBGR));
  pipeline.alu = AluMode{registers[VL_SetALUMode] & 15};
  pipeline.plane_mask = registers[VL_SetPMask] | ~BitField{0, uint8_t(8 * layout.bytes)}.most();
  return pipeline;
}

}  // namespace glidetrace::redline
