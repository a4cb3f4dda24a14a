// A file that appears under its name whole, or not at all.
#pragma once

#include <optional>

#include "format/base/file.h"
#include "replayer/output/litter.h"

namespace glidetrace {

class OutputFile {
 public:
  // Makes the folder if it is missing. Throws Error, also if the name is that of an input, or of a trace and
  // `may_replace_trace` is not set.
  explicit OutputFile(Path path, bool may_replace_trace = false);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  // Removes what was written, unless it was committed.
  ~OutputFile();

  // For a writer that needs the file to itself. It has to be closed before commit().
  File take_file() { return *std::exchange(file_, std::nullopt); }
  void append(Bytes bytes);
  void commit();

 private:
  Path path_;
  Path partial_;
  std::optional<Litter> litter_;
  std::optional<File> file_;
  uint64_t size_ = 0;
};

// Before any output is made: no OutputFile will replace this file.
void note_input(const Path& path);

void write_file(const Path& path, Bytes content);

// Whether the file starts as a trace does.
bool is_trace(const Path& path);
// Whether it ends in .gtrace, in either case.
bool is_trace_name(const Path& path);

}  // namespace glidetrace
