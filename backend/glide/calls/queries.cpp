// The calls that ask and change nothing.
#include "backend/glide/calls/context.h"
#include "backend/glide/calls/mipmap_manager.h"
#include "backend/glide/identity.h"
#include "backend/glide/memory_map.h"
#include "backend/glide/screen_modes.h"
#include "backend/glide/state/saved_state.h"
#include "format/glide/symbols.h"

namespace glidetrace {
namespace {

using Values = std::vector<uint32_t>;

constexpr uint32_t kBlankLines = 45;
constexpr uint32_t kSwapHistorySize = 8;

uint32_t texture_alignment(const Board& board) { return board.packing == TexturePacking::kAligned ? 16 : 8; }

uint32_t frame_buffer_memory(const Machine& machine) {
  const uint32_t whole = machine.board.fb_bytes;
  if (!machine.board.has_one_pool()) return whole;
  return machine.open ? buffer_bytes(machine) : whole - std::min<uint32_t>(whole, 2 * kMebibyte);
}

void append_gamma_table(const Machine& machine, uint32_t entries, Buffer& output) {
  for (const GammaRamp& ramp : machine.gamma) {
    for (uint32_t level = 0; level < std::min(entries, kMaxGammaEntries); ++level)
      append_value(output, uint32_t{ramp(uint8_t(level))});
  }
}

// The beam moves on by a line whenever it is asked for, so a title that waits for it never waits long.
uint32_t beam_line(Machine& machine) {
  machine.beam_line = (machine.beam_line + 1) % (static_cast<uint32_t>(machine.buffers.size().height) + kBlankLines);
  return machine.beam_line;
}

bool in_retrace(Machine& machine) {
  return beam_line(machine) >= std::max(uint32_t(machine.buffers.size().height), 1U);
}

// Both FIFOs are empty, nothing is busy, and no swap is pending.
uint32_t status_register(Machine& machine) {
  return 0x3F | (in_retrace(machine) ? 0 : 1U << 6) | uint32_t(machine.buffers.front_index()) << 10 | 0xFFFFU << 12;
}

// The chip's counters have 24 bits.
uint32_t pixel_counter(const Context& context, uint64_t PixelCounts::*counter) {
  context.renderer.finish();
  return static_cast<uint32_t>(context.machine.counters.pixels.*counter & 0xFFFFFF);
}

Values selector_values(const Context& context, Selector selector) {
  Machine& machine = context.machine;
  const Board& board = machine.board;
  const ColorBits bits = machine.buffers.format().bits;
  const uint32_t farthest = bits == ColorBits::k8888 ? kWideDepthMask : 0xFFFF;
  switch (selector) {
    case Selector::kBitsDepth: return {bits == ColorBits::k8888 ? 32U : 16U};
    case Selector::kBitsRgba:
      return bits == ColorBits::k565    ? Values{5, 6, 5, 0}
             : bits == ColorBits::k1555 ? Values{5, 5, 5, 1}
                                        : Values{8, 8, 8, 8};
    case Selector::kBitsGamma: return {8};
    case Selector::kTextureAlign: return {texture_alignment(board)};
    case Selector::kFifoFullness: return {0, 0};
    case Selector::kFogTableEntries: return {kFogTableSize};
    case Selector::kGammaTableEntries: return {board.gamma_entries};
    case Selector::kStateSize: return {uint32_t(saved_state_size(machine.api, machine.board))};
    case Selector::kVertexLayoutSize: return {kSavedLayoutSize};
    case Selector::kIsBusy:
    case Selector::kNonPowerOfTwoTextures:
    case Selector::kPendingSwaps: return {0};
    case Selector::kLfbPixelPipe:
    case Selector::kBoards: return {1};
    case Selector::kFbChips: return {uint32_t(board.chip_count())};
    case Selector::kSupportsPassthrough: return {board.has_one_pool() ? 0U : 1U};
    case Selector::kMaxTextureSize: return {board.has(Extension::kTexFmt) ? 2048U : 256U};
    case Selector::kMemoryUma: return {board.has_one_pool() ? board.fb_bytes : 0};
    case Selector::kMaxTextureAspect: return {3};
    case Selector::kMemoryFb: return {frame_buffer_memory(machine)};
    case Selector::kMemoryTmu: return {texture_bytes(machine)};
    case Selector::kTmus: return {uint32_t(board.tmu_count)};
    case Selector::kRevisionFb: return {fb_revision(board, machine.api)};
    case Selector::kRevisionTmu: return {tmu_revision(board, machine.api)};
    case Selector::kSwapHistorySize: return {kSwapHistorySize};
    case Selector::kSwapHistory: return Values(kSwapHistorySize);
    case Selector::kPoints: return {uint32_t(machine.counters.points)};
    case Selector::kLines: return {uint32_t(machine.counters.lines)};
    case Selector::kTrianglesIn: return {uint32_t(machine.counters.triangles_in)};
    case Selector::kTrianglesOut: return {uint32_t(machine.counters.triangles_out)};
    case Selector::kPixelsIn: return {pixel_counter(context, &PixelCounts::in)};
    case Selector::kPixelsOut: return {pixel_counter(context, &PixelCounts::out)};
    case Selector::kAlphaFails: return {pixel_counter(context, &PixelCounts::alpha_fails)};
    case Selector::kChromaFails: return {pixel_counter(context, &PixelCounts::chroma_fails)};
    case Selector::kDepthFails: return {pixel_counter(context, &PixelCounts::depth_fails)};
    case Selector::kVideoPosition: return {beam_line(machine), 0};
    case Selector::kViewport: {
      const auto [x, y, width, height] = machine.state.grViewport;
      return {uint32_t(x), uint32_t(y), uint32_t(width), uint32_t(height)};
    }
    case Selector::kWDepthRange: return {0, farthest};
    case Selector::kZDepthRange: return {farthest, 0};
    default: return {};
  }
}

uint32_t get(const Context& context, const Call& call) {
  // Titles ask for what later boards have, and go on without it.
  const bool is_known = !symbol_name(context.machine.api, Type::kSelector, call.named("selector")).empty();
  if (!is_known) context.diagnostics.note_probe(fmt::format("grGet({:#x})", call.named("selector")));
  const Values values = is_known ? selector_values(context, static_cast<Selector>(call.named("selector"))) : Values();
  if (4 * values.size() != call.named("size")) return 0;
  append(context.output, std::as_bytes(std::span(values)));
  return call.named("size");
}

uint32_t list_resolutions(const Context& context, Bytes pattern_bytes) {
  if (pattern_bytes.size() != sizeof(GrResolution)) return 0;
  const std::vector<GrResolution> modes =
      matching_modes(context.machine.board, load<GrResolution>(pattern_bytes.data()));
  append(context.output, std::as_bytes(std::span(modes)));
  return static_cast<uint32_t>(context.output.size());
}

uint32_t run_memory_query(const Context& context, const Call& call) {
  const Machine& machine = context.machine;
  Arguments in(context, call);
  if (!call.signature->argument("tmu")) {
    const auto shape = tex_info_shape(machine.api, call);
    const auto levels = function_of(call) == Function::grTexCalcMemRequired ? LevelMask::kBoth : in.take<LevelMask>();
    return shape && levels && context.accepts(*shape) ? shape->memory_required(*levels, machine.board.packing) : 0;
  }
  const std::optional<int> tmu = in.tmu();
  switch (function_of(call)) {
    case Function::grTexMaxAddress: return tmu ? texture_bytes(machine) - texture_alignment(machine.board) : 0;
    case Function::guTexMemQueryAvail:
      return tmu ? texture_bytes(machine) - std::min(machine.manager.first_free[*tmu], texture_bytes(machine)) : 0;
    case Function::guTexGetCurrentMipMap: return tmu ? machine.state.tmus[*tmu].mipmap_id : kNoMipmap;
    default: return 0;
  }
}

}  // namespace

uint32_t run_query(const Context& context, const Call& call) {
  Machine& machine = context.machine;
  Buffer& output = context.output;
  switch (function_of(call)) {
    case Function::grGet: return get(context, call);
    case Function::grGetString:
      append(output, text_bytes(board_string(machine.board,
                                             Arguments(context, call).take<StringName>().value_or(StringName()))));
      return 1;
    case Function::grGlideGetVersion:
      append(output, text_bytes(machine.board.has(Extension::kGlide211) ? "2.11"
                                : machine.board.has_one_pool()          ? "2.60.00.0415"
                                                                        : "2.56"));
      return 0;
    case Function::grGetGammaTableExt: append_gamma_table(machine, call.named("entries"), output); return 0;
    case Function::grGlideGetState: output = save_state(machine.api, machine.board, machine.state); return 0;
    case Function::grGlideGetVertexLayout: output = save_layout(machine.state.layout); return 0;
    case Function::grQueryResolutions: return list_resolutions(context, call.data[0]);
    case Function::guQueryResolutionXYExt:
      append_value(output, call.arguments[0] < kResolutions.size() ? kResolutions[call.arguments[0]] : Size());
      return 0;
    case Function::grSstQueryBoards: append_value(output, uint32_t{1}); return 1;
    case Function::grSstQueryHardware: append_value(output, hardware(machine.board, machine.api)); return 1;
    case Function::grSstScreenWidth: return static_cast<uint32_t>(machine.buffers.size().width);
    case Function::grSstScreenHeight: return static_cast<uint32_t>(machine.buffers.size().height);
    case Function::grSstStatus: return status_register(machine);
    case Function::grSstVRetraceOn: return in_retrace(machine) ? 1 : 0;
    case Function::grSstVideoLine: return beam_line(machine);
    case Function::grSstIsBusy:
    case Function::grBufferNumPending: return 0;
    case Function::grSstPerfStats:
      for (const auto counter : {&PixelCounts::in, &PixelCounts::chroma_fails, &PixelCounts::depth_fails,
                                 &PixelCounts::alpha_fails, &PixelCounts::out}) {
        append_value(output, pixel_counter(context, counter));
      }
      return 0;
    case Function::grTriStats:
      append_value(output, static_cast<uint32_t>(machine.counters.triangles_in));
      append_value(output, static_cast<uint32_t>(machine.counters.triangles_out));
      return 0;
    case Function::guTexGetMipMapInfo: return describe_mipmap(machine, call.named("id"), output) ? 1 : 0;
    default: return run_memory_query(context, call);
  }
}

}  // namespace glidetrace
