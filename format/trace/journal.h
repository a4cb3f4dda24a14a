// A journal block: a mapped stretch of the trace file, some way beyond its segments, that takes calls as plain
// protobuf. After every store it reads as whole calls up to a byte that starts none, so a process may die at any
// instruction.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>

#include "format/base/file.h"

namespace glidetrace {

class JournalBlock {
 public:
  static constexpr size_t kCallStart = 5;  // the bytes before a call's message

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

  // Likewise for more fields of the last call. No field of a Call but the first starts with the tag of a call, so
  // until they are committed they end the block as a zero does.
  MutableBytes room_for_fields() const { return mapping_.memory().subspan(end_, size() - end_ - kTerminator); }
  void commit_fields(size_t size);

  Bytes calls() const;

 private:
  static constexpr size_t kTerminator = 1;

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
