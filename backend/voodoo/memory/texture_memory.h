// A TMU's memory: bytes, whose addresses wrap. Copies share each page until one of them writes to it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "backend/texture.h"
#include "format/base/archive.h"
#include "format/base/bytes.h"

namespace glidetrace {

// A board with 4 MB a TMU has two banks, and no level may lie in both.
constexpr uint32_t kBankSize = 2 * kMebibyte;

class TextureMemory {
 public:
  explicit TextureMemory(uint32_t size);

  uint32_t size() const { return mask_ + 1; }
  uint32_t wrap(uint32_t address) const { return address & mask_; }

  bool overlap(ByteRange a, ByteRange b) const {
    return wrap(a.address - b.address) < b.size || wrap(b.address - a.address) < a.size;
  }

  void read(uint32_t address, MutableBytes to) const;

  // Returns whether any byte changed.
  bool write(uint32_t address, Bytes bytes);

  void archive(Archive& archive);

  // The bytes in pages that `other` does not share.
  size_t bytes_not_in(const TextureMemory& other) const;
  // Calls visit(address, size) for each page that may differ from that of `other`.
  template <class Visit>
  void for_each_difference(const TextureMemory& other, Visit visit) const {
    for (uint32_t i = 0; i < pages_.size(); ++i) {
      if (pages_.size() != other.pages_.size() || pages_[i] != other.pages_[i]) visit(i * kPageSize, kPageSize);
    }
  }

 private:
  static constexpr uint32_t kPageSize = 64 * kKibibyte;
  using Page = std::array<std::byte, kPageSize>;

  uint32_t mask_;
  std::vector<std::shared_ptr<Page>> pages_;
};

}  // namespace glidetrace
