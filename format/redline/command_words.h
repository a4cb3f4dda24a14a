// Between the words that the chip runs and the records of a trace.
#pragma once

#include <optional>
#include <vector>

#include "format/redline/functions.h"

namespace glidetrace::redline {

using Words = std::span<const uint32_t>;

// Of a command that has its arguments. None if its type of vertex is unknown.
FieldSet vertex_fields_of(const Call& command);
// Likewise, in bytes. Rows are padded to whole words.
uint64_t data_size(const Call& command);

// Takes the words of command buffers as they are issued. A command may go on in the next buffer.
class Fifo {
 public:
  // Words that came in one piece: from one call that added to the list, or from one entry for DMA.
  struct Piece {
    size_t start = 0;
    bool starts_command = false;  // for certain
    SharedCaller caller;
  };

  // The pieces are in order, and the first starts at 0.
  void issue(std::vector<uint32_t> words, std::vector<Piece> pieces, const CallSink& sink);
  // Gives up a command that has not come whole.
  void cut_off(const CallSink& sink);

 private:
  std::vector<uint32_t> words_;  // between issues: that command
  std::vector<Piece> pieces_;
};

// Adds the words that a Fifo would make this command of. Returns false, with none added, if there are no such.
bool write_command(const Call& command, std::vector<uint32_t>& words);

}  // namespace glidetrace::redline
