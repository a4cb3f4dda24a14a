#include <windows.h>

#include <system_error>

#include "format/base/error.h"
#include "format/base/host.h"
#include "replayer/driver/host_process.h"

namespace glidetrace {
namespace {

using OwnedHandle = std::unique_ptr<std::remove_pointer_t<HANDLE>, decltype(&CloseHandle)>;

[[noreturn]] void fail_to_start_host(const std::string& what) {
  throw Error("cannot start {}: {}", what, std::system_category().message(static_cast<int>(GetLastError())));
}

OwnedHandle own_handle(HANDLE handle) {
  if (handle == nullptr) fail_to_start_host("a process for the driver");
  return {handle, CloseHandle};
}

}  // namespace

struct HostProcess::System {
  SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
  OwnedHandle memory =
      own_handle(CreateFileMappingW(INVALID_HANDLE_VALUE, &inherited, PAGE_READWRITE, 0, sizeof(HostBlock), nullptr));
  OwnedHandle asked = own_handle(CreateEventW(&inherited, FALSE, FALSE, nullptr));
  OwnedHandle answered = own_handle(CreateEventW(&inherited, FALSE, FALSE, nullptr));
  OwnedHandle dismissed = own_handle(CreateEventW(&inherited, TRUE, FALSE, nullptr));
  OwnedHandle job = own_handle(CreateJobObjectW(nullptr, nullptr));
  OwnedHandle process{nullptr, CloseHandle};
};

HostProcess::HostProcess(std::vector<std::string> arguments, std::chrono::seconds patience)
    : patience_(patience), system_(std::make_unique<System>()) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  SetInformationJobObject(system_->job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);

  const Path host = program_path().replace_filename("driver-host.exe");
  for (const OwnedHandle* each : {&system_->memory, &system_->asked, &system_->answered, &system_->dismissed})
    arguments.push_back(std::to_string(std::bit_cast<uintptr_t>(each->get())));
  // No name of a file has a quote in it, or ends in a backslash.
  std::wstring line = L'"' + host.native() + L'"';
  for (const std::string& argument : arguments) line += L" \"" + path_from_utf8(argument).native() + L'"';
  STARTUPINFOW start{.cb = sizeof start, .dwFlags = STARTF_USESTDHANDLES};
  start.hStdOutput = start.hStdError = GetStdHandle(STD_ERROR_HANDLE);  // Standard output is for our results.
  PROCESS_INFORMATION started{};
  if (CreateProcessW(host.c_str(), line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &start, &started) == 0)
    fail_to_start_host(to_utf8(host));
  CloseHandle(started.hThread);
  system_->process = own_handle(started.hProcess);
  AssignProcessToJobObject(system_->job.get(), started.hProcess);
  block_ = static_cast<HostBlock*>(MapViewOfFile(system_->memory.get(), FILE_MAP_ALL_ACCESS, 0, 0, 0));
  if (block_ == nullptr) fail_to_start_host(to_utf8(host));
}

HostProcess::~HostProcess() {
  SetEvent(system_->dismissed.get());
  if (idle_) WaitForSingleObject(system_->process.get(), static_cast<DWORD>(kTimeToExit.count()));
  TerminateProcess(system_->process.get(), 1);
  UnmapViewOfFile(block_);
}

void HostProcess::ask() const { SetEvent(system_->asked.get()); }

bool HostProcess::poll_for_answer() const {
  const std::array watched{system_->answered.get(), system_->process.get()};
  return WaitForMultipleObjects(watched.size(), watched.data(), FALSE, static_cast<DWORD>(kPollTime.count())) ==
         WAIT_OBJECT_0;
}

std::optional<HostEnd> HostProcess::reap() {
  constexpr DWORD kFirstExceptionCode = 0x80000000;
  if (WaitForSingleObject(system_->process.get(), 0) != WAIT_OBJECT_0) return std::nullopt;
  DWORD status = 0;
  GetExitCodeProcess(system_->process.get(), &status);
  if (status >= kFirstExceptionCode)
    return HostEnd{HostEnd::Kind::kCrash, fmt::format("crashed (exception {:#x})", status)};
  return HostEnd{HostEnd::Kind::kExit, fmt::format("ended the process (status {})", status)};
}

}  // namespace glidetrace
