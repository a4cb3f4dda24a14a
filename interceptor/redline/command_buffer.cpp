#include "interceptor/redline/command_buffer.h"

#include "format/limits.h"
#include "interceptor/redline/handles.h"

namespace glidetrace::redline {

uint32_t* CommandBuffer::add_words(size_t count, bool starts_command, SharedCaller caller) {
  const std::span<uint32_t> words = std::span(list_).subspan(std::exchange(listed_, listed_ + count), count);
  if (count == 0) return words.data();
  pieces_.push_back({std::exchange(words_, words_ + count), starts_command, std::move(caller)});
  sources_.push_back(std::as_bytes(words));
  return words.data();
}

void CommandBuffer::add_memory(const MemoryObject& memory, const uint32_t* address, size_t count, SharedCaller caller) {
  const Bytes whole(reinterpret_cast<const std::byte*>(memory.address), memory.size);
  const size_t offset = address != nullptr ? to_slot(address) - to_slot(memory.address) : 0;
  require(offset <= whole.size() && count <= (whole.size() - offset + 3) / 4);
  require(words_ + count <= kMaxSegmentBytes / 4, Status::kBufferTooSmall);
  if (count == 0) return;
  ++dma_used_;
  pieces_.push_back({std::exchange(words_, words_ + count), false, std::move(caller)});
  sources_.push_back(whole.subspan(offset, std::min(4 * count, whole.size() - offset)));
  kept_.push_back(memory.own);
}

void CommandBuffer::issue(Fifo& fifo, const CallSink& sink) {
  std::vector<uint32_t> words(words_);
  for (size_t i = 0; i < pieces_.size(); ++i)
    std::memcpy(&words[pieces_[i].start], sources_[i].data(), sources_[i].size());
  std::vector<Fifo::Piece> pieces = std::move(pieces_);
  reset();
  fifo.issue(std::move(words), std::move(pieces), sink);
}

void CommandBuffer::reset() {
  listed_ = dma_used_ = words_ = 0;
  pieces_.clear();
  sources_.clear();
  kept_.clear();
}

}  // namespace glidetrace::redline
