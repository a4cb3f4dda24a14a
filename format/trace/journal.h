// A journal block: a mapped stretch of the trace file, some way beyond its segments, that takes calls as plain
// protobuf. After every store it reads as whole calls up to a byte that starts none, so a process may die at any
// instruction.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <map>

#include "format/base/file.h"
#include "format/base/prefetch.h"
#include "format/trace/wire.h"

namespace glidetrace {

class JournalBlock {
 public:
  // A call is its tag, its length as a varint of always four bytes, which one store can change, and its message.
  static constexpr std::byte kCallTag{wire::delimited(wire::batch::kCall)};
  static constexpr size_t kCallStart = 5;

  JournalBlock(const File& file, uint64_t offset, size_t size) : offset_(offset), mapping_(file.map(offset, size)) {}

  // The size of a block that has room for a call of `bytes`.
  static size_t size_for(size_t bytes);

  uint64_t offset() const { return offset_; }
  size_t size() const { return mapping_.memory().size(); }

  // Empties the block and names the segment that it will become.
  void start(uint64_t key, uint64_t segment);

  // Write a message into room_for_call(), then commit it.
  MutableBytes room_for_call() const {
    return room_for_fields().subspan(std::min(kCallStart, room_for_fields().size()));
  }
  void commit_call(size_t size);

  // Likewise for more fields of the last call. No field of a Call starts with the tag of a call, so
  // until they are committed they end the block as a zero does.
  MutableBytes room_for_fields() const { return mapping_.memory().subspan(end_, size() - end_ - kTerminator); }
  void commit_fields(size_t size);

  // For one more call that is the last one again up to its final `size` bytes, which go into this. Empty if the block
  // is too full. The rest of the call has to be at most kLongestLikeStart bytes.
  MutableBytes room_for_like_call(size_t size) {
    const size_t length = end_ - last_call_;
    if (this->size() - end_ < length + kLongestLikeStart + kPrefetchDistance) return {};
    std::byte* const memory = mapping_.memory().data();
    std::memcpy(memory + end_ + 1, memory + last_call_ + 1, kLongestLikeStart);
    prefetch_to_write(memory + end_ + kPrefetchDistance, 3);
    return {memory + end_ + length - size, size};
  }
  // Both have to start with a caller's number, and this one gets `padded_caller`.
  void commit_like_call(uint16_t padded_caller) {
    std::byte* const memory = mapping_.memory().data();
    const size_t start = end_;
    store(memory + start + kCallStart + 1, padded_caller);
    end_ += start - std::exchange(last_call_, start);
    memory[end_] = std::byte{0};
    keep_order();
    memory[start] = kCallTag;
    keep_order();
  }

  Bytes calls() const;

 private:
  static constexpr size_t kTerminator = 1;
  static constexpr size_t kLongestLikeStart = 48;

  // Keeps the compiler from moving stores past each other.
  static void keep_order() { std::atomic_signal_fence(std::memory_order_seq_cst); }

  uint64_t offset_;
  Mapping mapping_;
  size_t last_call_ = 0;
  size_t end_ = 0;
};

// The offsets of the blocks beyond `from` that carry `key`, by the segment that each was to become.
std::map<uint64_t, uint64_t> find_journal_blocks(const File& file, uint64_t from, uint64_t key);

// The calls of such a block.
Buffer read_journal_block(const File& file, uint64_t offset);

}  // namespace glidetrace
