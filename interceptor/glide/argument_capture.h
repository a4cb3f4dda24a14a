// From the arguments of an export to a call record. What 3dfx's driver would not read is taken only if it is there.
#pragma once

#include <array>

#include "backend/glide/glide_gpu.h"
#include "format/glide/abi.h"
#include "format/glide/extents.h"
#include "format/glide/functions.h"
#include "interceptor/glide/declared_fields.h"
#include "interceptor/glide/field_copier.h"

namespace glidetrace {

class ArgumentCapture {
 public:
  // `gpu` knows the state that sizes depend on.
  explicit ArgumentCapture(GlideGpu& gpu) : gpu_(gpu) {}

  // The call points into the title's memory and into this object, until the next capture.
  void capture(const Signature& signature, const Slots& slots, Call& call);

  // Each call, once it is as it will be recorded.
  void follow(const Call& call) {
    if (gpu_.state().api == Api::kGlide3) declared_.follow(call);
  }

  // Once a draw has been captured, and no other call since: the vertices of another triangle. Returns false if they
  // need more care.
  bool capture_triangle(const std::array<Slot, 3>& corners, MutableBytes to) const {
    if (!may_read_all(corners[0]) || !may_read_all(corners[1]) || !may_read_all(corners[2])) return false;
    const auto at = [&](size_t corner) { return from_slot<const std::byte*>(corners[corner]); };
    copier_.copy(std::array{at(0), at(1), at(2)}, to.data());
    return true;
  }

 private:
  static constexpr uintptr_t kPageSize = 4096;

  static uintptr_t page_of(Slot vertex, int64_t offset) {
    return (vertex + static_cast<uintptr_t>(offset)) / kPageSize;
  }
  bool may_read_all(Slot vertex) const {
    return vertex != 0 && (fields_ == needed_ || page_of(vertex, lowest_) == page_of(vertex, highest_));
  }

  Bytes capture_data(const Call& call, Type type, const std::byte* pointer, Buffer& scratch);
  void capture_vertices(const Slots& slots, Call& call);
  void plan_vertices(Function function);
  void copy_vertex_with_care(const std::byte* vertex, const std::byte* next, std::byte* to) const;

  GlideGpu& gpu_;
  std::array<Buffer, kMaxData> data_;
  Buffer vertices_;
  DeclaredFields declared_;

  // How vertices are copied: `fields_` are kept, of which the driver reads `needed_`.
  FieldOffsets layout_;
  FieldSet fields_;
  FieldSet needed_;
  FieldCopier copier_;
  int64_t lowest_ = 0;
  int64_t highest_ = 0;
  int64_t last_needed_ = 0;
  bool planned_ = false;
};

// The bytes that an extent covers: the title's own where they lie in one piece, or else a copy in `scratch`.
Bytes gather(const std::byte* pointer, const Extent& extent, Buffer& scratch);

}  // namespace glidetrace
