// From a call record back to the arguments of a C function.
#pragma once

#include <optional>
#include <vector>

#include "backend/glide/machine.h"
#include "format/glide/abi.h"
#include "format/glide/extents.h"

namespace glidetrace {

// The offset that a driver is told for a vertex parameter: the title's own, unless that is far from the vertex.
int32_t driver_offset(VertexParameter parameter, int32_t offset);

class SlotBuilder {
 public:
  // Nothing if the call lacks data that its arguments imply. `machine` has already executed it, and `accepted` is
  // whether it gave a result other than 0. The pointers last until the next call.
  std::optional<Slots> build(const Machine& machine, Call call, bool accepted);

 private:
  bool place_vertices(const Machine& machine, Call& call);
  Slot vertex_slot(Type type, size_t parameter, uint32_t count);
  std::optional<Slot> data_slot(const Machine& machine, const Call& call, Type type, size_t datum, bool accepted);

  std::array<Buffer, kMaxData> data_;
  Buffer timing_;  // drivers keep the pointer
  Buffer vertices_;
  size_t vertex_size_ = 0;
  std::vector<const std::byte*> vertex_pointers_;
  std::vector<int32_t> indices_;
  GrTexInfo info_{};
  Slot cursor_ = 0;
};

}  // namespace glidetrace
