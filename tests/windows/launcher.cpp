// Starts a program as launchers do, and ends with its status.
// Usage: launcher plainly|suspended|bare|leaving PROGRAM [ARGUMENTS]
//        launcher shortcut PROGRAM ARGUMENTS FILE.lnk    makes a shortcut instead
//        launcher click PROGRAM [ARGUMENTS]              gives it no standard streams, as Explorer does
//        launcher echo WORD...                           prints each in brackets, in UTF-8
#include <windows.h>
// This needs windows.h first.
#include <shlobj.h>

#include <cstdio>

#include "format/base/text_windows.h"

namespace {

using glidetrace::widen;

int make_shortcut(const std::wstring& program, const std::wstring& arguments, const std::wstring& name) {
  CoInitialize(nullptr);
  IShellLinkW* link = nullptr;
  IPersistFile* file = nullptr;
  CoCreateInstance(CLSID_ShellLink, nullptr, CLSCTX_INPROC_SERVER, IID_PPV_ARGS(&link));
  link->SetPath(glidetrace::full_path_name(program.c_str()).c_str());
  link->SetArguments(arguments.c_str());
  link->QueryInterface(IID_PPV_ARGS(&file));
  return FAILED(file->Save(glidetrace::full_path_name(name.c_str()).c_str(), TRUE)) ? 1 : 0;
}

int launch(const std::string& way, std::wstring line) {
  STARTUPINFOW start{.cb = sizeof start, .dwFlags = way == "click" ? DWORD{STARTF_USESTDHANDLES} : 0};
  PROCESS_INFORMATION made{};
  std::wstring bare_environment = L"SystemRoot=" + glidetrace::wide_variable(L"SystemRoot") + L'\0';
  if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE,
                      CREATE_UNICODE_ENVIRONMENT | (way == "suspended" ? CREATE_SUSPENDED : 0),
                      way == "bare" ? bare_environment.data() : nullptr, nullptr, &start, &made))
    return 99;
  if (way == "suspended") ResumeThread(made.hThread);
  if (way == "leaving") return 0;
  WaitForSingleObject(made.hProcess, INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(made.hProcess, &status);
  return static_cast<int>(status);
}

}  // namespace

int main() {
  const std::vector<std::string> words = glidetrace::split_command_line(GetCommandLineW());
  if (words.size() < 3) return 2;
  if (words[1] == "shortcut") return make_shortcut(widen(words[2]), widen(words.at(3)), widen(words.at(4)));
  std::wstring line;
  for (const std::string& word : std::span(words).subspan(2)) {
    if (words[1] == "echo") std::printf("[%s]", word.c_str());
    line += L'"' + widen(word) + L"\" ";
  }
  return words[1] == "echo" ? 0 : launch(words[1], line);
}
