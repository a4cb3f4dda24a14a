#include "backend/verite/verite_gpu.h"

#include "backend/verite/commands.h"
#include "backend/verite/reach.h"
#include "backend/verite/recreate.h"
#include "format/redline/command_words.h"

namespace glidetrace::redline {
namespace {

constexpr size_t kMostGroups = 1 << 16;

std::string command_named_by(uint32_t word) {
  const uint32_t opcode = word & UINT16_MAX;
  const std::string_view name = spelling(Type::kOpcode, opcode);
  return name.empty() ? fmt::format("opcode {}", opcode) : fmt::format("opcode {} ({})", opcode, name);
}

}  // namespace

std::string why_left_undone(const Call& call) {
  const uint32_t first = call.arguments[0];
  switch (function_of(call)) {
    case Function::unknownCommand:
      return fmt::format(
          "{} is unknown, or its vertex type or length is, so the rest of its buffer is kept raw and not run",
          command_named_by(first));
    case Function::cutCommand:
      return fmt::format("{} lacks some of its words, and is not run", command_named_by(first));
    case Function::unknownState: return fmt::format("nothing is known of the state that {:#x} sets", first);
    case Function::VL_SetZScissorEnable:
      if (first == 0) return {};
      [[fallthrough]];
    case Function::VL_Span:
    case Function::VL_SetPalette:
    case Function::VL_MemWriteSprite:
    case Function::VL_CompositeRect:
      return fmt::format("{} does nothing: what it means is not documented", call.signature->name);
    default: break;
  }
  if (call.signature->data_count == 0 || call.data[0].size() >= data_size(call)) return {};
  return fmt::format("{} has less data than it says, and is not run", call.signature->name);
}

std::unique_ptr<Gpu> Machine::resume(const RasterOptions& options) const {
  auto gpu = std::make_unique<VeriteGpu>(board, options);
  gpu->restore(*this);
  return gpu;
}

void VeriteGpu::execute_run(const Call& run) {
  painter_.work().charge(run);
  const Function function = function_of(run);
  if (const std::string reason = why_left_undone(run); !reason.empty()) {
    diagnostics().warn("{}", reason);
    if (!is_setter(function)) return;
  }
  if (function == Function::VL_Particles)
    diagnostics().warn("VL_Particles: the words of a particle are not documented, and ours are a guess");
  if (run.kind() == Kind::kState) return run_state_command(run);
  if (run.kind() == Kind::kDraw) {
    Watcher* const watcher = painter_.watcher();
    if (watcher != nullptr) watcher->start_batch();
    for_each_in_run(run, [this](const Call& each) { draw_primitives(machine_, painter_, each); });
    if (watcher != nullptr) watcher->end_batch();
  } else if (draws(run) || run.kind() == Kind::kTexture || function == Function::V_BltDisplayBuffer) {
    run_blit(machine_, painter_, run);
  } else {
    run_control_call(run);
  }
}

void VeriteGpu::run_state_command(const Call& command) {
  Registers& registers = machine_.registers;
  const Function function = function_of(command);
  const auto& given = command.arguments;
  painter_.invalidate();
  if (is_setter(function)) registers.set(function, setter_value(command));
  if (function == Function::VL_ContextInit) registers = {};
  if (function == Function::VL_SetDstBase && machine_.page_around(given[0])) machine_.display.drawn_base = given[0];
  for (size_t i = 0; function == Function::VL_SetCurrentTexture && i < Registers::kCurrentTexture.size(); ++i)
    registers.set(Registers::kCurrentTexture[i], given[i]);
  if (function != Function::VL_SetTexturePalette) return;
  for (size_t i = 0; i < (given[1] & UINT16_MAX) && given[0] + uint64_t{i} < Registers::kPaletteSize; ++i)
    registers.palette[given[0] + i] = load<uint16_t>(&command.data[0][4 * i]);
}

void VeriteGpu::run_control_call(const Call& call) {
  Display& display = machine_.display;
  const uint32_t first = call.arguments[0];
  if (call.kind() == Kind::kControl || call.kind() == Kind::kSwap) painter_.invalidate();
  switch (function_of(call)) {
    case Function::V_CreateVerite:
      machine_.is_started = true;
      machine_.registers = {};
      machine_.groups.clear();
      machine_.find_pages();
      display.type = DisplayType::kWindowed;
      [[fallthrough]];
    case Function::V_DestroyVerite: machine_.open = false; break;
    case Function::V_SetDisplayType:
      machine_.open &= std::exchange(display.type, DisplayType{first}) == DisplayType{first};
      break;
    case Function::V_SetDisplayMode:
    case Function::showWindow: return open_display(call);
    case Function::V_SetDisplayLinebytes: display.stride = first; break;
    case Function::V_CreateBufferGroup:
    case Function::V_PointBufferGroup: return add_group(call);
    case Function::V_DestroyBufferGroup:
      if (const auto group = machine_.groups.extract(first); group && !group.mapped().is_pointed)
        machine_.textures.forget(group.mapped().range());
      return machine_.find_pages();
    case Function::VL_SetDisplayBase: return show(first);
    case Function::VL_SetStereoDisplayBase: return show(call.named("even_address"));
    default: break;
  }
}

void VeriteGpu::open_display(const Call& call) {
  const auto side = [&](size_t i) { return int(std::clamp<uint32_t>(call.arguments[i], 1, kMaxScreenSide)); };
  machine_.display = {.type = machine_.display.type,
                      .size = {side(0), side(1)},
                      .refresh_rate = int32_t(call.arguments[3]),
                      .has_mode = function_of(call) == Function::V_SetDisplayMode,
                      .stride = stride_for(2 * uint32_t(side(0)))};
  machine_.open = machine_.is_started = true;
  machine_.find_pages();
  const Block screen = machine_.front().block();
  machine_.textures.forget(screen.range());
  painter_.write(screen, Fragment::Source::kClear,
                 [](uint32_t /*y*/, MutableBytes row) { std::ranges::fill(row, std::byte()); });
}

void VeriteGpu::add_group(const Call& call) {
  const auto& given = call.arguments;
  const Group group{given[1],
                    given[2],
                    Format{given[3]},
                    given[4],
                    given[5],
                    given[6],
                    function_of(call) == Function::V_PointBufferGroup};
  const uint32_t memory = machine_.memory_size();
  if (!group.is_valid() || group.address + group.bytes() > memory || machine_.groups.size() == kMostGroups ||
      group.buffer(0).base + uint64_t{group.buffer(0).stride} * group.height > memory)
    return diagnostics().warn("{}: the board has no room for such a group", call.signature->name);
  machine_.groups[given[0]] = group;
  machine_.find_pages();
}

void VeriteGpu::show(uint32_t address) {
  Display& display = machine_.display;
  if (address != display.base) display.former_base = std::exchange(display.base, address);
  display.copied_base.reset();
}

void VeriteGpu::restore(const GpuState& state) {
  painter_.work().restart();
  painter_.finish();
  painter_.invalidate();
  machine_ = machine_of(state);
  kept_.reset();
  if (sheet_request_) painter_.divert(sheet_request_->first, sheet_request_->second);
}

void VeriteGpu::return_to_kept_settings() {
  painter_.invalidate();
  machine_.registers = kept_.value_or(machine_.registers);
}

void VeriteGpu::recreate_kept_settings(const CallSink& sink) const {
  if (kept_) recreate_registers(machine_.registers, *kept_, sink);
}

Rect VeriteGpu::area_changed_by(const Call& call) {
  if (call.kind() == Kind::kSwap) return kAnywhere;
  const Block block = block_changed_by(machine_, call);
  if (block.empty()) return {};
  Rect area = machine_.plane(SurfaceName::kTexture).area_of(block) | machine_.plane(SurfaceName::kDepth).area_of(block);
  for (const Plane& plane : machine_.display_planes()) area = area | plane.area_of(block);
  return call.kind() == Kind::kDraw ? area | (machine_.scissor() & machine_.destination().bounds()) : area;
}

}  // namespace glidetrace::redline
