#include "backend/verite/recreate.h"

namespace glidetrace::redline {
namespace {

void make(Call call, const CallSink& sink) {
  call.synthetic = true;
  sink(call);
}

bool is_blank(Bytes bytes) {
  return bytes.empty() || (bytes[0] == std::byte() && same_bytes(bytes.subspan(1), bytes.first(bytes.size() - 1)));
}

void recreate_display(const Machine& machine, const CallSink& sink) {
  const Display& display = machine.display;
  const auto [width, height] = display.size;
  make(make_call(Function::V_CreateVerite), sink);
  make(make_call(Function::V_SetDisplayType, {display.type}), sink);
  if (machine.open) {
    make(display.has_mode ? make_call(Function::V_SetDisplayMode, {width, height, 16, display.refresh_rate})
                          : make_call(Function::showWindow, {width, height}),
         sink);
    if (display.stride != stride_for(2 * uint32_t(width)))
      make(make_call(Function::V_SetDisplayLinebytes, {display.stride}), sink);
  }
  for (const auto& [number, group] : machine.groups) make(call_that_makes(number, group), sink);
  if (display.base != kScreenAddress) make(make_call(Function::VL_SetDisplayBase, {display.base}), sink);
}

void recreate_memory(const Machine& machine, const CallSink& sink) {
  const Bytes memory = machine.memory;
  RangeSet named;
  for (const Plane& plane : machine.display_planes()) {
    named.add(plane.block());
    if (!is_blank(bytes_in(memory, plane.block().range())))
      recreate_block(Function::VL_MemWriteRect, plane.block(), memory.subspan(plane.base), sink);
  }
  for (const auto& [address, texture] : machine.textures.all()) {
    named.add(texture.plane.block());
    recreate_block(Function::VL_LoadBuffer, texture.plane.block(), memory.subspan(address), sink);
  }
  Buffer runs;
  named.for_each_gap({0, machine.memory_size()}, [&](ByteRange gap) {
    for (uint32_t at = gap.address; at < gap.end(); at += Group::kMemoryPage) {
      const Bytes part = bytes_in(memory, {at, std::min(Group::kMemoryPage, gap.end() - at)});
      if (!is_blank(part)) add_locked_run(runs, at, part);
    }
  });
  if (!runs.empty()) make(make_call(Function::lockedWrite, {0}, runs), sink);
}

}  // namespace

Call call_that_makes(uint32_t number, const Group& group) {
  return make_call(group.is_pointed ? Function::V_PointBufferGroup : Function::V_CreateBufferGroup,
                   {number, group.mask, group.count, group.format, group.width, group.height, group.address});
}

void recreate_block(Function write, const Block& block, Bytes bytes, const CallSink& sink) {
  Buffer rows;
  for (uint32_t y = 0; y < block.rows; ++y) {
    append(rows, bytes.subspan(size_t{y} * block.stride, block.row_bytes));
    rows.resize(round_up<size_t>(rows.size(), 4));
  }
  make(make_call(write, {block.base, block.stride, block.row_bytes, block.rows}, rows), sink);
}

void recreate_registers(Registers from, const Registers& to, const CallSink& sink) {
  for (size_t i = 0; i < kSetterCount; ++i) {
    const Function setter = setter_at(i);
    if (from[setter] == to[setter]) continue;
    from.set(setter, to[setter]);
    make(setter_call(setter, to[setter]), sink);
  }
  if (from.palette != to.palette)
    make(make_call(Function::VL_SetTexturePalette, {0, to.palette.size()}, bytes_of(to.palette)), sink);
}

void Machine::recreate(const CallSink& sink) const {
  if (!is_started) return;
  recreate_display(*this, sink);
  recreate_memory(*this, sink);
  recreate_registers({}, registers, sink);
}

}  // namespace glidetrace::redline
