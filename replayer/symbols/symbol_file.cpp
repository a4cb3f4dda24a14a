#include "replayer/symbols/symbol_file.h"

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {
namespace {

template <class T>
T value_in_file(const File& file, uint64_t offset) {
  T value{};
  file.read(offset, std::as_writable_bytes(std::span(&value, 1)));
  return value;
}

uint64_t pe_image_base(const File& file) {
  constexpr uint64_t kHeaderPointer = 0x3C, kToOptionalHeader = 24;
  constexpr uint16_t kWide = 0x20B;
  const uint64_t header = value_in_file<uint32_t>(file, kHeaderPointer) + kToOptionalHeader;
  return value_in_file<uint16_t>(file, header) == kWide ? value_in_file<uint64_t>(file, header + 24)
                                                        : value_in_file<uint32_t>(file, header + 28);
}

}  // namespace

std::unique_ptr<SymbolFile> read_symbol_file(const Path& path) {
  constexpr size_t kLargestMap = 512 * kMebibyte;
  const File file = File::open_to_read(path);
  const auto start = value_in_file<std::array<char, 16>>(file, 0);
  const std::string_view magic(start.data(), start.size());
  try {
    if (magic.starts_with("\177ELF")) return read_dwarf(path, 0);
    if (magic.starts_with("MZ")) return read_dwarf(path, pe_image_base(file));
    if (magic.starts_with("Microsoft C/C++")) throw Error("it is a PDB; link with /MAP, and give that file");
    return read_linker_map(as_text(read_file(path, kLargestMap)));
  } catch (const Error& error) {
    throw Error("cannot take symbols from {}: {}", to_utf8(path), error.what());
  }
}

}  // namespace glidetrace
