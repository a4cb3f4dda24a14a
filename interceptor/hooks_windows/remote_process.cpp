#include "interceptor/hooks_windows/remote_process.h"

namespace glidetrace::hooks {

RemoteProcess::RemoteProcess(DWORD id)
    : handle_(OpenProcess(PROCESS_QUERY_INFORMATION | PROCESS_VM_OPERATION | PROCESS_VM_READ | PROCESS_VM_WRITE, FALSE,
                          id)) {
  PROCESS_BASIC_INFORMATION facts{};
  if (!handle_ || NtQueryInformationProcess(handle_.get(), ProcessBasicInformation, &facts, sizeof facts, nullptr) < 0)
    throw Outcome::kNoAccess;
  block_ = read<PEB>(std::bit_cast<uintptr_t>(facts.PebBaseAddress));
}

std::string RemoteProcess::read_text(uintptr_t address) const {
  std::string text;
  for (char letter = 0; text.size() < MAX_PATH && (letter = read<char>(address + text.size())) != 0;) text += letter;
  return text;
}

void RemoteProcess::write(uintptr_t address, Bytes bytes) const {
  const auto place = std::bit_cast<LPVOID>(address);
  DWORD protection = 0;
  if (!VirtualProtectEx(handle_.get(), place, bytes.size(), PAGE_READWRITE, &protection) ||
      !WriteProcessMemory(handle_.get(), place, bytes.data(), bytes.size(), nullptr))
    throw Outcome::kNoAccess;
  VirtualProtectEx(handle_.get(), place, bytes.size(), protection, &protection);
}

uintptr_t RemoteProcess::allocate_above(uintptr_t address, size_t size) const {
  constexpr uintptr_t kGranule = 64 * kKibibyte, kReach = 2000 * kMebibyte;
  MEMORY_BASIC_INFORMATION region{};
  for (uintptr_t next = address; (next = (next + kGranule - 1) / kGranule * kGranule) - address < kReach;) {
    const auto place = std::bit_cast<LPVOID>(next);
    if (VirtualQueryEx(handle_.get(), place, &region, sizeof region) == 0) break;
    if (region.State == MEM_FREE &&
        VirtualAllocEx(handle_.get(), place, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE))
      return next;
    next += region.RegionSize;
  }
  throw Outcome::kNoAccess;
}

bool RemoteProcess::is_sandboxed() const {
  using GetPolicy = BOOL(WINAPI*)(HANDLE, int, DWORD*, SIZE_T);
  constexpr int kNoWindowsPolicy = 4, kSignedCodePolicy = 8, kIsAppContainer = 29;
  constexpr DWORD kSignersAskedFor = 3;
  DWORD no_windows = 0, signed_code = 0, is_app_container = 0, size = 0;
  if (const auto get_policy =
          std::bit_cast<GetPolicy>(GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "GetProcessMitigationPolicy"))) {
    get_policy(handle_.get(), kNoWindowsPolicy, &no_windows, sizeof no_windows);
    get_policy(handle_.get(), kSignedCodePolicy, &signed_code, sizeof signed_code);
  }
  HANDLE opened = nullptr;
  OpenProcessToken(handle_.get(), TOKEN_QUERY, &opened);
  const Handle token(opened);
  GetTokenInformation(opened, TOKEN_INFORMATION_CLASS(kIsAppContainer), &is_app_container, sizeof(DWORD), &size);
  return (no_windows & 1) != 0 || (signed_code & kSignersAskedFor) != 0 || is_app_container != 0 ||
         IsTokenRestricted(opened);
}

// The parameters of a process start with their size, and from Windows 10 on have the number of those threads.
void RemoteProcess::load_in_order() const {
  constexpr uintptr_t kVersionAt = sizeof(uintptr_t) == 8 ? 0x118 : 0xA4,
                      kThreadsAt = sizeof(uintptr_t) == 8 ? 0x40C : 0x2A0;
  constexpr uint32_t kWindows10 = 10, kOne = 1;
  const auto parameters = std::bit_cast<uintptr_t>(block_.ProcessParameters);
  if (load<uint32_t>(&bytes_of(block_)[kVersionAt]) >= kWindows10 && parameters != 0 &&
      read<uint32_t>(parameters) > kThreadsAt)
    write(parameters + kThreadsAt, bytes_of(kOne));
}

}  // namespace glidetrace::hooks
