// Between UTF-8 and the UTF-16 of Windows. What is not valid becomes U+FFFD.
#pragma once

#include <windows.h>
// This needs windows.h first.
#include <shellapi.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace glidetrace {

// Empty if `flags` ask for valid text and it is not.
inline std::wstring widen(std::string_view text, UINT code_page = CP_UTF8, DWORD flags = 0) {
  std::wstring wide(text.size(), 0);
  const int size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(code_page, flags, text.data(), size, wide.data(), size));
  return wide;
}

inline std::string narrow(std::wstring_view wide, UINT code_page = CP_UTF8) {
  std::string text(3 * wide.size(), 0);
  text.resize(WideCharToMultiByte(code_page, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                  static_cast<int>(text.size()), nullptr, nullptr));
  return text;
}

inline std::vector<std::string> split_command_line(const std::wstring& line) {
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(line.c_str(), &count);
  std::vector<std::string> words;
  for (const wchar_t* word : std::span(wide, count)) words.push_back(narrow(word));
  LocalFree(wide);
  return words;
}

// Of a path, and of a variable's value.
constexpr DWORD kLongestText = 32768;

// What a function writes that takes a buffer and its size, and returns the length. Empty if it fails.
template <class Get>
std::wstring text_from(Get get) {
  std::wstring text(kLongestText, 0);
  const DWORD length = get(text.data(), kLongestText);
  return text.substr(0, length < kLongestText ? length : 0);
}

inline std::wstring module_path(HMODULE module) {
  return text_from([&](wchar_t* to, DWORD size) { return GetModuleFileNameW(module, to, size); });
}

inline std::wstring wide_variable(const std::wstring& name) {
  return text_from([&](wchar_t* to, DWORD size) { return GetEnvironmentVariableW(name.c_str(), to, size); });
}

inline std::wstring full_path_name(const wchar_t* path) {
  return text_from([&](wchar_t* to, DWORD size) { return GetFullPathNameW(path, size, to, nullptr); });
}

}  // namespace glidetrace
