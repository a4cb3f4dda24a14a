// The VertexPool message. Titles send a corner once for each triangle that has it, and neighbours share most of their
// values, so a vertex is stored as its differences from an earlier one, with like values side by side for zstd.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "format/api/vertex.h"

namespace glidetrace {

class VertexPoolEncoder {
 public:
  explicit VertexPoolEncoder(FieldSet fields) : fields_(fields), last_at_position_(kPositionSlots) {}

  FieldSet fields() const { return fields_; }
  bool empty() const { return vertices_.empty(); }

  // `words` has to stay in place until take().
  void add(Bytes words);

  // Appends the pool to a Batch message and starts afresh. `seams` gets the offsets at which the kind of content
  // changes, which are good places for a compressor to start new statistics.
  void take(std::string& batch, std::vector<size_t>& seams);

 private:
  static constexpr int kPositionBits = 14;
  static constexpr size_t kPositionSlots = size_t{1} << kPositionBits;

  uint32_t find_model(uint32_t vertex);

  FieldSet fields_;
  std::vector<const std::byte*> vertices_;
  std::vector<uint32_t> last_at_position_;
  std::vector<uint32_t> distances_;
  std::vector<uint32_t> changes_;
  std::array<std::vector<uint32_t>, kFieldCount> columns_;
};

struct VertexPool {
  FieldSet fields;
  Buffer words;
};

// Throws Error, or protozero::exception, if it is malformed or would take more than `max_bytes`.
void decode_vertex_pool(Bytes message, size_t max_bytes, VertexPool& pool);

}  // namespace glidetrace
