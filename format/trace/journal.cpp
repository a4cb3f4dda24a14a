#include "format/trace/journal.h"

#include "format/limits.h"

namespace glidetrace {
namespace {

uint32_t padded_varint(size_t length) {
  const auto n = static_cast<uint32_t>(length);
  return 0x808080 | (n & 0x7F) | (n << 1 & 0x7F00) | (n << 2 & 0x7F0000) | (n << 3 & 0x7F000000);
}

size_t padded_varint_value(uint32_t bytes) {
  return (bytes & 0x7F) | (bytes >> 1 & 0x3F80) | (bytes >> 2 & 0x1FC000) | (bytes >> 3 & 0xFE00000);
}

wire::JournalHeader read_header(const File& file, uint64_t offset) {
  wire::JournalHeader header{};
  file.read(offset, std::as_writable_bytes(std::span(&header, 1)));
  return header;
}

}  // namespace

size_t JournalBlock::size_for(size_t bytes) {
  return round_up<size_t>(sizeof(wire::JournalHeader) + kCallStart + bytes + kTerminator, File::kMapAlignment);
}

void JournalBlock::start(uint64_t key, uint64_t segment) {
  end_ = sizeof(wire::JournalHeader);
  mapping_.memory()[end_] = std::byte{0};
  keep_order();
  store(mapping_.memory().data(), wire::JournalHeader{key, segment, size()});
  keep_order();
}

[[gnu::flatten]] void JournalBlock::commit_call(size_t size) {
  const MutableBytes memory = mapping_.memory();
  last_call_ = end_;
  end_ += kCallStart;
  commit_fields(size);
  memory[last_call_] = kCallTag;
  keep_order();
  if (memory.size() - end_ > 2 * kPrefetchDistance) prefetch_to_write(&memory[end_ + kPrefetchDistance], 3);
}

void JournalBlock::commit_fields(size_t size) {
  const MutableBytes memory = mapping_.memory();
  end_ += size;
  memory[end_] = std::byte{0};
  keep_order();
  store(&memory[last_call_ + 1], padded_varint(end_ - last_call_ - kCallStart));
  keep_order();
}

Bytes JournalBlock::calls() const { return mapping_.memory().first(end_).subspan(sizeof(wire::JournalHeader)); }

std::map<uint64_t, uint64_t> find_journal_blocks(const File& file, uint64_t from, uint64_t key) {
  // A writer keeps its blocks within a few times their size of its segments.
  const uint64_t end = std::min<uint64_t>(file.size(), from + uint64_t{16} * kMaxSegmentBytes);
  std::map<uint64_t, uint64_t> blocks;
  for (uint64_t offset = round_up(from, File::kMapAlignment); key != 0 && offset < end; offset += File::kMapAlignment) {
    const wire::JournalHeader header = read_header(file, offset);
    if (header.key == key) blocks[header.segment] = offset;
  }
  return blocks;
}

Buffer read_journal_block(const File& file, uint64_t offset) {
  const uint64_t size = std::min({read_header(file, offset).size, file.size() - offset, uint64_t{kMaxSegmentBytes}});
  Buffer calls(static_cast<size_t>(size - std::min<uint64_t>(size, sizeof(wire::JournalHeader))));
  file.read(offset + sizeof(wire::JournalHeader), calls);
  size_t end = 0;
  while (end + JournalBlock::kCallStart <= calls.size() && calls[end] == JournalBlock::kCallTag) {
    const size_t next = end + JournalBlock::kCallStart + padded_varint_value(load<uint32_t>(&calls[end + 1]));
    if (next > calls.size()) break;
    end = next;
  }
  calls.resize(end);
  return calls;
}

}  // namespace glidetrace
