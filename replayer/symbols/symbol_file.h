// What a file that the user names knows of one module's code.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "format/base/bytes.h"
#include "format/base/text.h"

namespace glidetrace {

// Each part is empty, or 0, if it is not known.
struct SourcePlace {
  std::string function;
  std::string file;
  uint64_t line = 0;
};

class SymbolFile {
 public:
  virtual ~SymbolFile() = default;
  // Of the instruction that has the byte at this CodePlace::offset.
  virtual SourcePlace find(uint64_t offset) const = 0;
};

// These throw Error. The first tells by its content which of the others a file is for.
std::unique_ptr<SymbolFile> read_symbol_file(const Path& path);
// ELF and PE.
std::unique_ptr<SymbolFile> read_dwarf(const Path& path, uint64_t image_base);
// Those of GNU ld, Microsoft, Borland and IDA.
std::unique_ptr<SymbolFile> read_linker_map(std::string_view content);

}  // namespace glidetrace
