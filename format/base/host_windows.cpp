#include <windows.h>

#include <algorithm>
#include <bit>

#include "format/base/error_windows.h"
#include "format/base/host.h"
#include "format/base/host_hooks_windows.h"

namespace glidetrace {

// The C library's copy of the environment misses what other modules set.
std::optional<std::string> environment_variable(const std::string& name) {
  const std::wstring value = wide_variable(widen(name));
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
  for (const wchar_t* variable : {L"XDG_CACHE_HOME", L"LOCALAPPDATA"}) {
    if (Path folder = wide_variable(variable); folder.has_root_directory()) return folder;
  }
  return std::nullopt;
}

// Not lexically_normal(), which takes the server of \\server\share for a folder.
Path full_path(const Path& path) { return full_path_name(path.c_str()); }

std::vector<Path> library_search_path(const Path& name) {
  std::vector<Path> folders{program_path().parent_path(), text_from(GetSystemDirectoryW),
                            text_from(GetWindowsDirectoryW), full_path(".")};
  if (const Path asked = wide_variable(hooks::kAskedForPrefix + name.native()); !asked.empty())
    folders.insert(folders.begin(), asked.parent_path());
  const std::string listed = environment_variable("PATH").value_or("");
  for (const std::string_view folder : split(listed, ";\"")) folders.push_back(path_from_utf8(folder));
  return folders;
}

Path program_path() { return module_path(nullptr); }

std::vector<std::string> command_line() { return split_command_line(GetCommandLineW()); }

Path own_module_path() {
  static const wchar_t marker = 0;
  return path_of_module_at(reinterpret_cast<uintptr_t>(&marker));
}

Path path_of_module_at(uintptr_t address) {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                     std::bit_cast<const wchar_t*>(address), &module);
  return address != 0 && module != nullptr ? Path(module_path(module)) : Path();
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
  const DWORD flags = path.has_parent_path() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0;
  std::wstring name = path.has_parent_path() ? full_path(path).native() : path.native();
  if (const size_t slash = name.rfind(L'\\'); slash != std::wstring::npos && GetModuleHandleW(hooks::kHookName))
    name.replace(slash, 1, hooks::kThisVeryFile);
  handle_ = std::bit_cast<uintptr_t>(LoadLibraryExW(name.c_str(), nullptr, flags));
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
