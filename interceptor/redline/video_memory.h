// The calls that go round the command buffer: the display, buffer groups, locks and blits. All throw Refusal.
#pragma once

#include <verite.h>

#include "backend/verite/verite_gpu.h"
#include "interceptor/redline/handles.h"

namespace glidetrace::redline {

class VideoMemory {
 public:
  VideoMemory(VeriteGpu& gpu, CallSink perform) : gpu_(gpu), perform_(std::move(perform)) {}

  void set_mode(uint32_t width, uint32_t height, uint32_t bpp, uint32_t refresh_rate);

  // It finds the address, unless the group is pointed.
  v_buffer_group create(Group group);
  void destroy(v_buffer_group handle);
  void forget_all();
  const Group& group(v_buffer_group handle) { return groups_[handle].group; }
  // With its screen.
  uint32_t bytes_of(v_buffer_group handle);
  Plane buffer(v_buffer_group handle, uint32_t index);
  void swap_buffers(v_buffer_group handle, uint32_t one, uint32_t other);

  std::byte* lock(v_buffer_group handle, uint32_t index);
  void unlock(v_buffer_group handle, uint32_t index);
  uint32_t address_of(const uint32_t* locked) const;
  // Around anything else that touches the memory while a buffer may be locked.
  void take_locked_writes();
  void refresh_locked();

  void read(const Plane& plane, const Rect& area, size_t linebytes, std::byte* to);
  void blt(const Plane& to, const v_rect* to_rect, const Plane& from, const v_rect* from_rect);

 private:
  struct TitlesGroup {
    Group group;
    std::array<uint8_t, Group::kMostBuffers> order{};  // as the title has swapped its buffers
  };

  const Machine& machine() const { return gpu_.state(); }
  bool is_windowed() const { return machine().display.type == DisplayType::kWindowed; }
  const Group* primary() const;
  RangeSet taken_by_groups() const;
  void check_shape(const Group& group) const;
  void place(Group& group) const;
  void show_primary(const Group& group);

  VeriteGpu& gpu_;
  CallSink perform_;
  Handles<v_buffer_group, TitlesGroup> groups_;
  // What a lock points into. It is as large as the memory, and stays.
  Buffer shadow_;
  std::vector<Plane> locked_;
};

}  // namespace glidetrace::redline
