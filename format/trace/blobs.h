// Data that a title sends again, such as a texture, is stored once for as long as it stays within a window.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <utility>

#include "format/base/bytes.h"
#include "format/base/hash.h"

namespace glidetrace {

constexpr size_t kBlobWindowBytes = 32 * kMebibyte;
constexpr size_t kSmallestBlob = 256;

// The writer's side: it knows blobs by their hashes.
class BlobNamer {
 public:
  struct Name {
    uint64_t number;
    bool is_new;
  };

  Name name(Bytes content);

 private:
  std::map<Hash128, uint64_t> numbers_;
  std::deque<std::pair<Hash128, size_t>> window_;
  size_t window_bytes_ = 0;
  uint64_t count_ = 0;
};

// The reader's side.
class BlobStore {
 public:
  // Starts empty, with `count` blobs gone before. Returns those that it held.
  std::map<uint64_t, Buffer> restart(uint64_t count);
  uint64_t count() const { return first_ + window_.size(); }

  // Throws Error unless `number` is the next one.
  void add(uint64_t number, Bytes content);
  // Empty if it is not held.
  Bytes find(uint64_t number) const;
  // Drops what has left the window, and with that ends the life of what find() gave.
  void trim();

 private:
  std::deque<Buffer> window_;
  size_t window_bytes_ = 0;
  uint64_t first_ = 0;
};

}  // namespace glidetrace
