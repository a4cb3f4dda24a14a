// A look into a library's file, without loading it.
#pragma once

#include <link.h>

#include <optional>
#include <string_view>

#include "format/base/bytes.h"

namespace glidetrace::hooks {

// A file that is missing, damaged or of the other width has nothing in it.
class ElfFile {
 public:
  explicit ElfFile(const char* path);
  ElfFile(const ElfFile&) = delete;
  ElfFile& operator=(const ElfFile&) = delete;
  ~ElfFile();

  bool is_loadable() const;
  bool exports(std::string_view name) const;
  // With room to align them.
  size_t thread_local_bytes() const;

 private:
  // Zeros if it is not all in the file.
  template <class T>
  T element(uint64_t table, uint64_t index) const;

  MutableBytes bytes_;
  ElfW(Ehdr) header_{};
};

}  // namespace glidetrace::hooks
