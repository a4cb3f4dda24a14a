#include "backend/verite/reach.h"

#include "backend/verite/pixel/pipeline.h"

namespace glidetrace::redline {
namespace {

int half_of(uint32_t argument) { return int(argument & UINT16_MAX); }

Block runs_of(const Machine& machine, const Call& write) {
  uint32_t start = machine.memory_size(), end = 0;
  for_each_locked_run(write.data[0], [&](uint32_t offset, Bytes bytes) {
    const Block run = Block::of({write.arguments[0] + offset, uint32_t(bytes.size())}).within(machine.memory_size());
    if (run.empty()) return;
    start = std::min(start, run.base);
    end = std::max(end, run.range().end());
  });
  return start < end ? Block::of({start, end - start}) : Block();
}

}  // namespace

Rect area_of(const Call& blit) {
  const auto& given = blit.arguments;
  const int x = int16_t(given[0]), y = int16_t(given[1]);
  const bool is_in_words = function_of(blit) == Function::VL_BitbltMem;
  const int width = is_in_words ? half_of(given[2]) * 4 / int(std::clamp(given[4], 1U, 4U)) : half_of(given[2]);
  return {x, y, x + width, y + half_of(given[3])};
}

Block block_of_blt(const Machine& machine, const Call& blt, bool is_source) {
  const auto given = std::span(blt.arguments).subspan(is_source ? 4 : 0);
  const uint32_t pixel_bytes = std::clamp(blt.named("pixel_bytes"), 1U, 4U);
  return Block{given[0], given[1], uint32_t(half_of(given[2])) * pixel_bytes, given[3]}.within(machine.memory_size());
}

Source source_of_blit(const Machine& machine, const Call& blit) {
  Source source = source_of(machine);
  source.is_bilinear = false;
  if (function_of(blit) == Function::VL_Lookup) source.axes = {{{UINT8_MAX}, {0}}};
  for (size_t axis = 0; function_of(blit) == Function::VL_Bitblt && axis < 2; ++axis)
    source.axes[axis] = {
        std::clamp(half_of(blit.arguments[4 + axis]) + half_of(blit.arguments[2 + axis]) - 1, 0, UINT16_MAX)};
  return source;
}

Block block_changed_by(const Machine& machine, const Call& call) {
  const auto& given = call.arguments;
  switch (function_of(call)) {
    case Function::VL_MemWriteRect:
    case Function::VL_LoadBuffer:
    case Function::VL_MemFillRect: return Block{given[0], given[1], given[2], given[3]}.within(machine.memory_size());
    case Function::VL_MemWrite: return Block::of({given[0], given[1]}).within(machine.memory_size());
    case Function::V_BltDisplayBuffer:
    case Function::bltOffScreen: return block_of_blt(machine, call, false);
    case Function::lockedWrite: return runs_of(machine, call);
    default: break;
  }
  if (!draws(call)) return {};
  const Plane target = machine.destination();
  const Rect clip = machine.scissor() & target.bounds();
  return target.block(call.kind() == Kind::kDraw ? clip : clip & area_of(call));
}

ByteRange range_sampled_by(const Machine& machine, const Call& call) {
  const Function function = function_of(call);
  if (function == Function::V_BltDisplayBuffer || function == Function::bltOffScreen)
    return block_of_blt(machine, call, true).range();
  const bool is_textured =
      call.kind() == Kind::kDraw || function == Function::VL_Lookup || function == Function::VL_Warp;
  if (is_textured ? source_function_of(machine.registers) == SourceFunction::kNoTexture
                  : function != Function::VL_Bitblt)
    return {};
  return source_of_blit(machine, call).range();
}

}  // namespace glidetrace::redline
