// What `glidetrace trace`, the hook that it puts into every process, and the rest of glidetrace agree on. The hook is
// in interceptor/hooks_windows.
#pragma once

#include <windows.h>

#include <string>
#include <string_view>
#include <vector>

#include "format/base/handle_windows.h"

namespace glidetrace::hooks {

constexpr const wchar_t* kHookName = L"glidetrace-hook.dll";

// In place of the last backslash of a path, this asks for the library there and not for ours.
constexpr std::wstring_view kThisVeryFile = L"\\.\\.\\.\\.\\";

// With a library's name, the variable that has the path by which the title asked for it.
constexpr const wchar_t* kAskedForPrefix = L"GLIDETRACE_ASKED_FOR_";

// An event of this name is there from the first call that a process makes to our library.
inline std::wstring session_mark(DWORD process) { return L"glidetrace-session-" + std::to_wstring(process); }

// Each is NAME=VALUE.
inline std::vector<std::wstring> environment_entries() {
  std::vector<std::wstring> entries;
  wchar_t* const block = GetEnvironmentStringsW();
  for (const wchar_t* each = block; each != nullptr && *each != 0; each += entries.back().size() + 1)
    entries.emplace_back(each);
  FreeEnvironmentStringsW(block);
  return entries;
}

// The files for programs of the other width are in a folder beside that of our own.
inline std::wstring folder_for_width(const std::wstring& own_folder, bool is_64_bit) {
  if (is_64_bit == (sizeof(uintptr_t) == 8)) return own_folder;
  return own_folder.substr(0, own_folder.rfind(L'\\')) + (is_64_bit ? L"\\win64" : L"\\win32");
}

// The exit status of add-hook.exe.
enum class Outcome : DWORD { kAdded, kNoHelper, kNoAccess, kHasRun, kManaged, kSandboxed, kOddPath };

// For a process that has not run yet. It takes a helper of that process's width, which hands on the GLIDETRACE_
// variables of `environment`, or with null those that we have.
inline Outcome add_hook(DWORD process, const std::wstring& own_folder, wchar_t* environment) {
  const Handle handle(OpenProcess(PROCESS_QUERY_INFORMATION, FALSE, process));
  BOOL it_is_guest = FALSE, we_are_guest = FALSE;
  if (!handle || !IsWow64Process(handle.get(), &it_is_guest)) return Outcome::kNoAccess;
  IsWow64Process(GetCurrentProcess(), &we_are_guest);
  const bool is_64_bit = !it_is_guest && (we_are_guest || sizeof(uintptr_t) == 8);
  const std::wstring helper = folder_for_width(own_folder, is_64_bit) + L"\\add-hook.exe";
  std::wstring line = L"add-hook " + std::to_wstring(process);
  STARTUPINFOW start{.cb = sizeof start, .dwFlags = STARTF_FORCEOFFFEEDBACK};
  PROCESS_INFORMATION made{};
  if (!CreateProcessW(helper.c_str(), line.data(), nullptr, nullptr, FALSE, CREATE_UNICODE_ENVIRONMENT, environment,
                      nullptr, &start, &made))
    return Outcome::kNoHelper;
  const Handle running(made.hProcess), thread(made.hThread);
  WaitForSingleObject(running.get(), INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(running.get(), &status);
  return static_cast<Outcome>(status);
}

}  // namespace glidetrace::hooks
