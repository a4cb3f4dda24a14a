// The VertexPool message. Titles send a corner once for each triangle that has it, and neighbours share most of their
// values, so a vertex is stored as its differences from an earlier one, with like bytes side by side for zstd.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "format/api/vertex.h"

namespace glidetrace {

class VertexPoolEncoder {
 public:
  explicit VertexPoolEncoder(FieldSet fields) : fields_(fields), vertex_size_(4 * fields.size()) {}

  FieldSet fields() const { return fields_; }
  bool empty() const { return count_ == 0; }

  // `words`, and as many again at each step of `stride` bytes for further `draws`, have to stay in place until take().
  void add(Bytes words, size_t draws = 1, size_t stride = 0);

  // Appends the pool to a Batch message and starts afresh.
  void take(std::string& batch);

 private:
  // A vertex that differs from its model, and a bit for each word that does.
  struct Changed {
    const std::byte* vertex;
    uint32_t words;
  };
  struct Ends {
    char* distances = nullptr;
    char* changes = nullptr;
    Changed* changed = nullptr;
  };
  using ColumnEnds = std::array<uint32_t*, kFieldCount>;

  // Those in which texture coordinates seem to be round numbers times q.
  uint32_t words_worth_scaling() const;
  void find_models();
  template <size_t kWidth>
  Ends compare_with_models();
  template <size_t kWidth>
  ColumnEnds fill_columns(std::span<const Changed> changed);
  // Returns the fifth plane.
  Bytes scale_column(std::span<const Changed> changed, size_t word);

  FieldSet fields_;
  size_t vertex_size_;
  size_t count_ = 0;
  // These only grow.
  std::vector<const std::byte*> vertices_;
  std::vector<uint16_t> last_at_position_;  // by its hash: the low half of its number
  std::vector<uint16_t> between_;           // each vertex and its model
  std::vector<char> distances_;             // as varints
  std::vector<char> changes_;
  std::vector<Changed> changed_;
  std::array<std::vector<uint32_t>, kFieldCount> columns_;
  std::vector<float> scales_;
  Buffer scalings_;
};

// Whatever is malformed throws Error, or protozero::exception.
class VertexPool {
 public:
  explicit VertexPool(Bytes message);

  FieldSet fields() const { return fields_; }
  uint64_t size_bytes() const { return uint64_t{count_} * vertex_size_; }

  // Into the start of `storage`. Returns the rest of it.
  MutableBytes unpack(MutableBytes storage, std::vector<uint32_t>& scratch);
  // Once unpacked: whether so many vertices are left, and the next of them.
  bool has(uint64_t count) const { return count <= count_ && count * vertex_size_ <= words_.size(); }
  Bytes take(size_t count) {
    return std::exchange(words_, words_.subspan(count * vertex_size_)).first(count * vertex_size_);
  }

 private:
  void join_columns(std::vector<uint32_t>& joined);
  template <size_t kWidth>
  void unpack_to(std::byte* words) const;

  FieldSet fields_;
  uint32_t count_ = 0;
  size_t vertex_size_ = 0;
  std::string_view distances_;
  std::string_view changes_;
  std::array<Bytes, kFieldCount> columns_;
  std::array<Bytes, kFieldCount> scalings_;
  bool has_planes_ = false;
  uint32_t scaled_words_ = 0;
  Bytes words_;
};

}  // namespace glidetrace
