#include "interceptor/redline/video_memory.h"

#include <numeric>

#include "backend/verite/recreate.h"

namespace glidetrace::redline {
namespace {

// It takes up memory until a title sets a mode of its own. This is the one in the guide's sums.
constexpr Size kDesktop{1024, 768};

uint32_t screen_bytes(Size size) { return stride_for(2 * uint32_t(size.width)) * uint32_t(size.height); }

Rect area_in(const Plane& plane, const v_rect* rect) {
  return rect != nullptr ? Rect{rect->left, rect->top, rect->right, rect->bottom} & plane.bounds() : plane.bounds();
}

void add_changed_runs(Bytes now, Bytes before, size_t unit, uint32_t offset, Buffer& runs) {
  if (same_bytes(now, before)) return;
  const auto differs = [&](size_t at) {
    return load_pixel(&now[at], uint32_t(unit)) != load_pixel(&before[at], uint32_t(unit));
  };
  for (size_t start = 0; start < now.size(); start += unit) {
    size_t end = start;
    while (end < now.size() && differs(end)) end += unit;
    if (end > start) add_locked_run(runs, offset + uint32_t(start), now.subspan(start, end - start));
    start = end;
  }
}

}  // namespace

void VideoMemory::set_mode(uint32_t width, uint32_t height, uint32_t bpp, uint32_t refresh_rate) {
  require(!is_windowed(), Status::kFullScreenOnly);
  require(bpp == 16 && width - 1 < kMaxScreenSide && height - 1 < kMaxScreenSide, Status::kNoSuchMode);
  const ByteRange screen{kScreenAddress, screen_bytes({int(width), int(height)})};
  require(screen.end() <= machine().memory_size() && !taken_by_groups().touches(screen), Status::kNoVideoMemory);
  perform_(make_call(Function::V_SetDisplayMode, {width, height, bpp, refresh_rate}));
}

const Group* VideoMemory::primary() const {
  for (const auto& [number, own] : groups_.all) {
    if (own.group.has(BufferBit::kPrimary)) return &own.group;
  }
  return nullptr;
}

RangeSet VideoMemory::taken_by_groups() const {
  RangeSet taken;
  for (const auto& [number, own] : groups_.all) taken.add(own.group.is_pointed ? ByteRange() : own.group.range());
  return taken;
}

void VideoMemory::check_shape(const Group& group) const {
  require(facts_of(group.format).bits > 0, Status::kBadFormat);
  require(group.is_valid() && group.width <= machine().board.widest_surface());
  if (!group.has(BufferBit::kPrimary)) {
    const uint32_t widest = primary() != nullptr ? primary()->width : UINT32_MAX;
    return require(group.width <= std::max<uint32_t>(widest, is_windowed() ? kDesktop.width : 0),
                   Status::kCannotCreateSurface);
  }
  require(group.format == Format::k565, Status::kBadFormat);
  require(!group.is_pointed && !group.is_depth(0) && std::max(group.width, group.height) <= kMaxScreenSide);
  const bool has_mode = machine().open && machine().display.has_mode;
  require(primary() == nullptr && (!has_mode || group.buffer(0).size == machine().display.size),
          Status::kCannotCreateSurface);
}

// The screen's buffers come from below and the rest from above, so that a new mode finds room.
void VideoMemory::place(Group& group) const {
  const uint32_t memory = machine().memory_size();
  const bool is_primary = group.has(BufferBit::kPrimary);
  RangeSet taken = taken_by_groups();
  const Size own_screen = is_primary ? group.buffer(0).size : machine().open ? machine().display.size : Size();
  if (is_primary && group.has(BufferBit::kInterleaved)) {
    group.address = kScreenAddress;
    if (group.bytes() <= memory - kScreenAddress && !taken.touches(group.range())) return;
    group.mask &= ~uint32_t(BufferBit::kInterleaved);
  }
  const ByteRange screen{kScreenAddress, screen_bytes(own_screen)};
  require(!is_primary || (screen.end() <= memory && !taken.touches(screen)), Status::kNoVideoMemory);
  const bool has_desktop = !machine().open || !machine().display.has_mode;
  taken.add(ByteRange{0, kScreenAddress + std::max(screen.size, has_desktop ? screen_bytes(kDesktop) : 0)});

  group.address = group.bytes() == 0 ? screen.end() : 0;
  taken.for_each_gap({0, memory}, [&](ByteRange gap) {
    if (gap.size < group.bytes() || (is_primary && group.address != 0)) return;
    group.address = is_primary ? gap.address : gap.end() - group.range().size;
  });
  require(group.address != 0, Status::kNoVideoMemory);
}

void VideoMemory::show_primary(const Group& group) {
  const Display display = machine().display;
  const bool is_shown = machine().open && display.size == group.buffer(0).size;
  if (is_shown && display.base == kScreenAddress) return;
  perform_(is_shown && display.has_mode
               ? make_call(Function::V_SetDisplayMode, {group.width, group.height, 16, display.refresh_rate})
               : make_call(Function::showWindow, {group.width, group.height}));
}

v_buffer_group VideoMemory::create(Group group) {
  check_shape(group);
  const bool can_interleave =
      !is_windowed() && group.count > 1 && group.row_bytes_before(group.count) <= Group::kMemoryPage;
  group.mask &= uint32_t(BufferBit::kDepth) | uint32_t(BufferBit::kPrimary) |
                (can_interleave ? uint32_t(BufferBit::kInterleaved) : 0);
  if (!group.is_pointed) place(group);
  require(group.address + group.bytes() <= machine().memory_size());
  if (group.has(BufferBit::kPrimary)) show_primary(group);
  TitlesGroup own{group};
  std::iota(own.order.begin(), own.order.end(), 0);
  v_buffer_group handle = groups_.add(own);
  perform_(call_that_makes(groups_.number_of(handle), group));
  return handle;
}

void VideoMemory::destroy(v_buffer_group handle) {
  take_locked_writes();
  for (uint32_t i = 0; i < group(handle).count; ++i) std::erase(locked_, buffer(handle, i));
  groups_.remove(handle);
  perform_(make_call(Function::V_DestroyBufferGroup, {groups_.number_of(handle)}));
}

void VideoMemory::forget_all() {
  take_locked_writes();
  locked_.clear();
  groups_.all.clear();
}

uint32_t VideoMemory::bytes_of(v_buffer_group handle) {
  const Group& own = group(handle);
  const bool has_screen_apart = own.has(BufferBit::kPrimary) && !own.has(BufferBit::kInterleaved);
  return own.range().size + (has_screen_apart ? screen_bytes(own.buffer(0).size) : 0);
}

Plane VideoMemory::buffer(v_buffer_group handle, uint32_t index) {
  const TitlesGroup& own = groups_[handle];
  require(index < own.group.count, Status::kBadBuffer);
  return own.group.buffer(own.order[index]);
}

void VideoMemory::swap_buffers(v_buffer_group handle, uint32_t one, uint32_t other) {
  TitlesGroup& own = groups_[handle];
  require(std::max(one, other) < own.group.count, Status::kBadBuffer);
  require(!is_windowed() || !own.group.has(BufferBit::kPrimary) || std::min(one, other) > 0, Status::kCannotSwapWindow);
  std::swap(own.order[one], own.order[other]);
  perform_(make_call(Function::V_SwapBuffers, {groups_.number_of(handle), one, other}));
}

std::byte* VideoMemory::lock(v_buffer_group handle, uint32_t index) {
  const Plane plane = buffer(handle, index);
  take_locked_writes();
  perform_(make_call(Function::V_LockBuffer, {groups_.number_of(handle), index, plane.base}));
  shadow_.resize(machine().memory_size());
  locked_.push_back(plane);
  refresh_locked();
  return &shadow_[plane.base];
}

void VideoMemory::unlock(v_buffer_group handle, uint32_t index) {
  const auto found = std::ranges::find(locked_, buffer(handle, index));
  take_locked_writes();
  if (found != locked_.end()) locked_.erase(found);
  perform_(make_call(Function::V_UnlockBuffer, {groups_.number_of(handle), index}));
}

uint32_t VideoMemory::address_of(const uint32_t* locked) const {
  const Slot offset = to_slot(locked) - to_slot(shadow_.data());
  require(offset < shadow_.size());
  return uint32_t(offset);
}

// A pixel that is written with the value that it had is not seen.
void VideoMemory::take_locked_writes() {
  for (const Plane& plane : std::vector(locked_)) {
    const Bytes memory = gpu_.finished().memory;
    const Block block = plane.block();
    Buffer runs;
    for (uint32_t y = 0; y < block.rows; ++y) {
      add_changed_runs(bytes_in(Bytes(shadow_), block.row(y)), bytes_in(memory, block.row(y)),
                       std::max(plane.pixel_bytes(), 1U), y * block.stride, runs);
    }
    if (!runs.empty()) perform_(make_call(Function::lockedWrite, {block.base}, runs));
  }
}

void VideoMemory::refresh_locked() {
  for (const Plane& plane : locked_) {
    const ByteRange range = plane.block().range();
    std::ranges::copy(bytes_in(Bytes(gpu_.finished().memory), range), &shadow_[range.address]);
  }
}

void VideoMemory::read(const Plane& plane, const Rect& area, size_t linebytes, std::byte* to) {
  require(to != nullptr && area.left >= 0 && area.top >= 0 && plane.bounds().contains(area));
  const FormatFacts facts = facts_of(plane.format);
  const Block block{plane.base + area.top * plane.stride + uint32_t(area.left * facts.bits / 8), plane.stride,
                    area.empty() ? 0 : uint32_t(facts.row_bytes(area.width())),
                    area.empty() ? 0 : uint32_t(area.height())};
  take_locked_writes();
  perform_(make_call(Function::V_ReadBuffer, {block.base, block.stride, block.row_bytes, block.rows}));
  const Bytes memory = gpu_.finished().memory;
  for (uint32_t y = 0; y < block.rows; ++y) std::ranges::copy(bytes_in(memory, block.row(y)), to + y * linebytes);
}

// A window's picture keeps the size of its surface, wherever the window is and however large.
void VideoMemory::blt(const Plane& to, const v_rect* to_rect, const Plane& from, const v_rect* from_rect) {
  require(to.pixel_bytes() == from.pixel_bytes() && to.pixel_bytes() > 0, Status::kBadFormat);
  const bool is_shown = machine().open && machine().front().block().contains(to.base);
  const Rect source = area_in(from, from_rect);
  const Rect target = !is_shown || !is_windowed() ? area_in(to, to_rect) : from.size == to.size ? source : to.bounds();
  if (source.empty() || target.empty()) return;
  take_locked_writes();
  perform_(make_call(is_shown ? Function::V_BltDisplayBuffer : Function::bltOffScreen,
                     {to.block(target).base, to.stride, target.width(), target.height(), from.block(source).base,
                      from.stride, source.width(), source.height(), to.pixel_bytes()}));
  refresh_locked();
}

}  // namespace glidetrace::redline
