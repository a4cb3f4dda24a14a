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
  explicit VertexPoolEncoder(FieldSet fields)
      : fields_(fields), vertex_size_(4 * fields.size()), last_at_position_(kPositionSlots) {}

  FieldSet fields() const { return fields_; }
  bool empty() const { return vertices_.empty(); }

  // `words` has to stay in place until take().
  void add(Bytes words) {
    for (size_t offset = 0; offset < words.size(); offset += vertex_size_) vertices_.push_back(&words[offset]);
  }

  // Appends the pool to a Batch message and starts afresh. `seams` gets the offsets at which the kind of content
  // changes, which are good places for a compressor to start new statistics.
  void take(std::string& batch, std::vector<size_t>& seams);

 private:
  static constexpr int kPositionBits = 13;
  static constexpr size_t kPositionSlots = size_t{1} << kPositionBits;

  // A vertex that differs from its model, and a bit for each word that does.
  struct Changed {
    uint32_t vertex;
    uint32_t words;
  };
  struct Ends {
    char* distances = nullptr;
    char* changes = nullptr;
    Changed* changed = nullptr;
  };

  // Those in which texture coordinates seem to be round numbers times q.
  uint32_t words_worth_scaling() const;
  template <size_t kWidth>
  Ends find_models();
  // Returns where each ends.
  std::array<uint32_t*, kFieldCount> fill_columns(std::span<const Changed> changed, uint32_t scaled_words);

  FieldSet fields_;
  size_t vertex_size_;
  std::vector<const std::byte*> vertices_;
  std::vector<uint32_t> last_at_position_;  // more of the hash, above the low half of its number
  std::vector<char> distances_;             // as varints
  std::vector<char> changes_;
  std::vector<Changed> changed_;
  std::array<std::vector<uint32_t>, kFieldCount> columns_;
  std::array<std::vector<uint8_t>, kFieldCount> scalings_;  // the fifth planes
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
