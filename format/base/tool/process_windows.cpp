#include "format/base/tool/process_windows.h"

#include <algorithm>

#include "format/base/error_windows.h"
#include "format/base/exception_code.h"
#include "format/base/host_hooks_windows.h"
#include "format/base/tool/child_process.h"

namespace glidetrace {
namespace {

// As the C library takes it apart again: backslashes are doubled only in front of a quote.
std::wstring quoted_argument(const std::wstring& word) {
  if (!word.empty() && word.find_first_of(L" \t\"") == std::wstring::npos) return word;
  std::wstring quoted = L"\"";
  size_t backslashes = 0;
  for (const wchar_t letter : word) {
    if (letter == L'"') quoted.append(backslashes + 1, L'\\');
    backslashes = letter == L'\\' ? backslashes + 1 : 0;
    quoted += letter;
  }
  return quoted.append(backslashes, L'\\') + L'"';
}

std::wstring command_line_of(const Launch& launch) {
  std::wstring line = L'"' + widen(launch.command[0]) + L'"';
  for (const std::string& word : std::span(launch.command).subspan(1)) line += L' ' + quoted_argument(widen(word));
  return line;
}

// Windows wants them in order, and knows no letter case in their names.
std::wstring environment_block_of(const Launch& launch) {
  const auto name_of = [](std::wstring entry) {
    entry.resize(std::min(entry.find(L'=', 1), entry.size()));
    CharUpperBuffW(entry.data(), static_cast<DWORD>(entry.size()));
    return entry;
  };
  std::map<std::wstring, std::wstring> entries;
  for (const std::wstring& entry : hooks::environment_entries()) entries[name_of(entry)] = entry;
  for (const auto& [name, value] : launch.environment)
    entries[name_of(widen(name))] = widen(fmt::format("{}={}", name, value));
  std::wstring block;
  for (const auto& [name, entry] : entries) block.append(entry) += L'\0';
  return block + L'\0';
}

[[noreturn]] void fail_to_run(const Launch& launch, DWORD code) {
  constexpr DWORD kElevationRequired = 740;
  if (code == kElevationRequired) {
    throw Error("cannot run {}: it asks to be run as administrator, so run glidetrace as administrator too",
                launch.command[0]);
  }
  throw Error("cannot run {}: {}", launch.command[0], system_message(code));
}

}  // namespace

Spawned spawn(const Launch& launch, const StandardStreams& streams, HANDLE job) {
  STARTUPINFOW start{.cb = sizeof start,
                     .dwFlags = STARTF_USESTDHANDLES,
                     .hStdInput = streams.input,
                     .hStdOutput = streams.output,
                     .hStdError = streams.error};
  const bool has_console = GetConsoleCP() != 0;
  const DWORD flags = CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT | (has_console ? 0 : CREATE_NO_WINDOW);
  PROCESS_INFORMATION made{};
  std::wstring line = command_line_of(launch), environment = environment_block_of(launch);
  if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, TRUE, flags, environment.data(),
                      launch.folder.empty() ? nullptr : launch.folder.c_str(), &start, &made))
    fail_to_run(launch, GetLastError());
  const Handle thread(made.hThread);
  Spawned spawned{static_cast<ProcessId>(made.dwProcessId), Handle(made.hProcess)};
  if (job != nullptr) AssignProcessToJobObject(job, made.hProcess);
  try {
    if (launch.prepare) launch.prepare(spawned.id);
  } catch (const Error&) {
    TerminateProcess(made.hProcess, 1);
    throw;
  }
  ResumeThread(made.hThread);
  return spawned;
}

std::optional<Exit> Spawned::wait(DWORD milliseconds) const {
  if (WaitForSingleObject(process.get(), milliseconds) == WAIT_TIMEOUT) return std::nullopt;
  DWORD status = 0;
  GetExitCodeProcess(process.get(), &status);
  return Exit{static_cast<int>(status)};
}

Handle make_job(DWORD flags) {
  Handle job(CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = flags;
  SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
  return job;
}

std::string Exit::crash() const {
  return is_exception_code(static_cast<uint32_t>(status)) ? fmt::format("exception {:#x}", uint32_t(status)) : "";
}

int end_like(const Exit& exit) { return exit.status; }

int run_in_place(const Launch& launch) { return ChildProcess(launch, {}).wait().status; }

bool uses_our_library(const Process& process) {
  return Handle(OpenEventW(SYNCHRONIZE, FALSE, hooks::session_mark(static_cast<DWORD>(process.id)).c_str())) != nullptr;
}

}  // namespace glidetrace
