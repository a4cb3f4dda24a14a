// A list of words, and of parts of the title's memory that are read when it is issued.
#pragma once

#include <verite.h>

#include <memory>

#include "format/redline/command_words.h"

namespace glidetrace::redline {

struct MemoryObject {
  uint32_t* address = nullptr;
  uint32_t size = 0;
  bool is_locked = false;
  std::shared_ptr<std::vector<uint32_t>> own;  // unless it is the title's
};

class CommandBuffer {
 public:
  CommandBuffer(size_t words, size_t dma_entries) : list_(words), dma_entries_(dma_entries) {}

  size_t free_words() const { return list_.size() - listed_; }
  size_t free_dma_entries() const { return dma_entries_ - dma_used_; }
  bool could_hold(size_t words, size_t dma_entries) const {
    return words <= list_.size() && dma_entries <= dma_entries_;
  }
  size_t word_count() const { return words_; }

  // Both need room. The second throws Refusal if the words are not in the memory.
  uint32_t* add_words(size_t count, bool starts_command, SharedCaller caller);
  void add_memory(const MemoryObject& memory, const uint32_t* address, size_t count, SharedCaller caller);

  // Each leaves it empty.
  void issue(Fifo& fifo, const CallSink& sink);
  void reset();

  v_cmdbuffer_callback callback = nullptr;

 private:
  std::vector<uint32_t> list_;
  size_t dma_entries_;
  size_t listed_ = 0;
  size_t dma_used_ = 0;
  size_t words_ = 0;  // of all pieces
  std::vector<Fifo::Piece> pieces_;
  std::vector<Bytes> sources_;  // of each; the last word may lack some bytes
  // A title may free them too early.
  std::vector<std::shared_ptr<const std::vector<uint32_t>>> kept_;
};

}  // namespace glidetrace::redline
