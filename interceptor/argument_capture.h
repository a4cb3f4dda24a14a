// From the arguments of an export to a call record. Reads only the bytes that 3dfx's driver would read.
#pragma once

#include <array>

#include "backend/voodoo.h"
#include "format/api/abi.h"
#include "format/api/extents.h"
#include "format/call.h"

namespace glidetrace {

class ArgumentCapture {
 public:
  // `voodoo` knows the state that sizes depend on.
  explicit ArgumentCapture(Voodoo& voodoo) : voodoo_(voodoo) {}

  // The call points into the title's memory and into this object, until the next capture.
  void capture(const Signature& signature, const Slots& slots, Call& call);

 private:
  Bytes capture_data(const Call& call, Type type, const std::byte* pointer, Buffer& scratch);
  void capture_vertices(const Slots& slots, Call& call);
  void plan_vertices(Function function);
  // Returns false, and does nothing, if that might not be safe.
  bool copy_vertex(const std::byte* vertex, std::byte* to) const;
  void copy_vertex_with_care(const std::byte* vertex, const std::byte* next, std::byte* to) const;

  Voodoo& voodoo_;
  std::array<Buffer, kMaxData> data_;
  Buffer vertices_;

  // How vertices are copied: `fields_` are kept, of which the driver reads `needed_`.
  FieldOffsets layout_;
  FieldSet fields_;
  FieldSet needed_;
  std::array<int32_t, kFieldCount + 1> offsets_{};
  size_t field_count_ = 0;
  int64_t lowest_ = 0;
  int64_t highest_ = 0;
  int64_t last_needed_ = 0;
  bool planned_ = false;
};

// The bytes that an extent covers: the title's own where they lie in one piece, or else a copy in `scratch`.
Bytes gather(const std::byte* pointer, const Extent& extent, Buffer& scratch);

}  // namespace glidetrace
