#include "format/base/tool/binary_kind.h"

#include <array>

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {

BinaryKind binary_kind(const Path& file) {
  constexpr size_t kHeaderBytes = 4 * kKibibyte;
  Buffer start;
  try {
    start = read_file(file, kHeaderBytes);
  } catch (const Error&) {
    return BinaryKind::kOther;
  }
  constexpr size_t kPeOffsetAt = 0x3C;
  if (start.size() < kPeOffsetAt + 4) return BinaryKind::kOther;
  if (as_text(start).starts_with("\177ELF"))
    return start[4] == std::byte{1} ? BinaryKind::kLinux32 : BinaryKind::kLinux64;
  const size_t pe = load<uint32_t>(&start[kPeOffsetAt]);
  if (!as_text(start).starts_with("MZ") || pe > start.size() - 6 || load<uint32_t>(&start[pe]) != 0x4550)
    return BinaryKind::kOther;
  return load<uint16_t>(&start[pe + 4]) == 0x14C ? BinaryKind::kWindows32 : BinaryKind::kWindows64;
}

std::string_view describe(BinaryKind kind) {
  constexpr std::array<std::string_view, 5> kNames = {"other", "32-bit Linux", "64-bit Linux", "32-bit Windows",
                                                      "64-bit Windows"};
  return kNames[static_cast<size_t>(kind)];
}

}  // namespace glidetrace
