#include <windows.h>
#include <winternl.h>

#include <algorithm>

#include "format/base/bytes.h"
#include "format/base/host.h"
#include "interceptor/title_code.h"

namespace glidetrace {
namespace {

using QueryMemory = NTSTATUS(NTAPI*)(HANDLE, PVOID, int, PVOID, SIZE_T, PSIZE_T);

QueryMemory query_memory() {
  static const auto query =
      std::bit_cast<QueryMemory>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "NtQueryVirtualMemory"));
  return query;
}

std::string mapped_file_name(PVOID base) {
  constexpr int kMappedFilenameInformation = 2;
  struct Name {
    UNICODE_STRING text;
    std::array<wchar_t, 4096> letters;
  };
  const auto name = std::make_unique<Name>();
  if (query_memory() == nullptr ||
      query_memory()(GetCurrentProcess(), base, kMappedFilenameInformation, name.get(), sizeof(Name), nullptr) < 0)
    return "";
  const std::wstring_view path(name->text.Buffer, name->text.Length / sizeof(wchar_t));
  return to_utf8(path.substr(path.rfind(L'\\') + 1));
}

}  // namespace

TitleCode::TitleCode() : program_(to_utf8(program_path().filename())) { query_memory(); }

CodePlace TitleCode::place_of(uintptr_t address) const {
  MEMORY_BASIC_INFORMATION region{};
  if (VirtualQuery(std::bit_cast<LPCVOID>(address), &region, sizeof region) == 0 || region.Type != MEM_IMAGE) return {};
  std::string name =
      region.AllocationBase == GetModuleHandleW(nullptr) ? program_ : mapped_file_name(region.AllocationBase);
  return {std::move(name), address - std::bit_cast<uintptr_t>(region.AllocationBase)};
}

#ifdef _WIN64
size_t TitleCode::walk_stack(CallFrame call, std::span<uintptr_t> addresses) {
  constexpr size_t kMostOfOurs = 16;
  std::array<PVOID, Caller::kDeepestStack + kMostOfOurs> all{};
  const auto end = all.begin() + RtlCaptureStackBackTrace(0, DWORD(all.size()), all.data(), nullptr);
  addresses[0] = call.returns_to;
  size_t count = 0;
  for (auto each = std::find(all.begin(), end, std::bit_cast<PVOID>(call.returns_to));
       each != end && count < addresses.size(); ++each)
    addresses[count++] = std::bit_cast<uintptr_t>(*each);
  return std::max<size_t>(count, 1);
}
#else
// There are no unwind tables, so this follows the frame pointers for as long as they lead up the stack and to code.
size_t TitleCode::walk_stack(CallFrame call, std::span<uintptr_t> addresses) {
  const auto word_at = [](uintptr_t address) { return load<uintptr_t>(std::bit_cast<const std::byte*>(address)); };
  MEMORY_BASIC_INFORMATION region{};
  VirtualQuery(std::bit_cast<LPCVOID>(call.address), &region, sizeof region);
  const uintptr_t top = std::bit_cast<uintptr_t>(region.BaseAddress) + region.RegionSize - 2 * sizeof(uintptr_t);
  addresses[0] = call.returns_to;
  size_t count = 1;
  for (uintptr_t frame = call.address; count < addresses.size() && word_at(frame) > frame && word_at(frame) <= top;) {
    frame = word_at(frame);
    const uintptr_t returns_to = word_at(frame + sizeof(uintptr_t));
    if (VirtualQuery(std::bit_cast<LPCVOID>(returns_to), &region, sizeof region) == 0 || region.Type != MEM_IMAGE)
      break;
    addresses[count++] = returns_to;
  }
  return count;
}
#endif

}  // namespace glidetrace
