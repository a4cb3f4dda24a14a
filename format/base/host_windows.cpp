#include <windows.h>
// This needs windows.h first.
#include <shellapi.h>

#include <algorithm>
#include <bit>
#include <span>

#include "format/base/error_windows.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

// Of a path, and of a variable's value.
constexpr DWORD kLongestText = 32768;

// Empty if `flags` ask for valid text and it is not.
std::wstring widen(std::string_view text, UINT code_page = CP_UTF8, DWORD flags = 0) {
  std::wstring wide(text.size(), 0);
  const int size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(code_page, flags, text.data(), size, wide.data(), size));
  return wide;
}

std::string narrow(std::wstring_view wide) {
  std::string text(3 * wide.size(), 0);
  text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                  static_cast<int>(text.size()), nullptr, nullptr));
  return text;
}

Path module_path(HMODULE module) {
  std::wstring name(kLongestText, 0);
  name.resize(GetModuleFileNameW(module, name.data(), kLongestText));
  return name;
}

}  // namespace

// The C library's copy of the environment misses what other modules set.
std::optional<std::string> environment_variable(const std::string& name) {
  std::wstring value(kLongestText, 0);
  value.resize(GetEnvironmentVariableW(widen(name).c_str(), value.data(), kLongestText));
  if (value.empty()) return std::nullopt;
  return narrow(value);
}

std::optional<std::string> present_or_initial_variable(const std::string& name) { return environment_variable(name); }

void set_environment_variable(const std::string& name, const std::string& value) {
  SetEnvironmentVariableW(widen(name).c_str(), widen(value).c_str());
}

Path path_from_legacy_text(std::string_view text) {
  const std::wstring wide = widen(text, CP_UTF8, MB_ERR_INVALID_CHARS);
  return wide.empty() ? widen(text, CP_ACP) : wide;
}

int usable_cores() {
  DWORD_PTR ours = 0;
  DWORD_PTR all = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &ours, &all);
  return std::max(std::popcount(ours), 1);
}

std::optional<Path> home_folder() {
  const std::optional<std::string> folder = environment_variable("USERPROFILE");
  return folder ? std::optional(path_from_utf8(*folder)) : std::nullopt;
}

std::optional<Path> cache_folder() {
  const std::optional<std::string> folder = environment_variable("LOCALAPPDATA");
  return folder ? std::optional(path_from_utf8(*folder)) : std::nullopt;
}

Path program_path() { return module_path(nullptr); }

std::vector<std::string> command_line() {
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (const wchar_t* word : std::span(wide, count)) words.push_back(narrow(word));
  LocalFree(wide);
  return words;
}

Path own_module_path() {
  static const wchar_t marker = 0;
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, &marker,
                     &module);
  return module_path(module);
}

bool is_readable(const std::byte* byte) {
  constexpr DWORD kReadable = PAGE_READONLY | PAGE_READWRITE | PAGE_WRITECOPY | PAGE_EXECUTE_READ |
                              PAGE_EXECUTE_READWRITE | PAGE_EXECUTE_WRITECOPY;
  MEMORY_BASIC_INFORMATION page{};
  return VirtualQuery(byte, &page, sizeof page) != 0 && page.State == MEM_COMMIT && (page.Protect & kReadable) != 0 &&
         (page.Protect & PAGE_GUARD) == 0;
}

SharedLibrary::SharedLibrary(const Path& path) {
  // The DLLs that a driver needs are looked for beside it.
  const DWORD flags = path.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0;
  handle_ = std::bit_cast<uintptr_t>(LoadLibraryExW(path.lexically_normal().c_str(), nullptr, flags));
  if (handle_ != 0) return;
  const DWORD code = GetLastError();
  std::error_code error;
  if (code == ERROR_BAD_EXE_FORMAT)
    throw Error("cannot load {}: it is no {}-bit DLL", to_utf8(path), 8 * sizeof handle_);
  if (code == ERROR_MOD_NOT_FOUND && std::filesystem::exists(path, error))
    throw Error("cannot load {}: a DLL that it needs is missing", to_utf8(path));
  throw Error("cannot load {}: {}", to_utf8(path), system_message(code));
}

SharedLibrary::Proc SharedLibrary::find(const std::string& name) const {
  return std::bit_cast<Proc>(GetProcAddress(std::bit_cast<HMODULE>(handle_), name.c_str()));
}

Path SharedLibrary::path() const { return module_path(std::bit_cast<HMODULE>(handle_)); }

}  // namespace glidetrace
