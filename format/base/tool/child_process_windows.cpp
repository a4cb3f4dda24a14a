#include <windows.h>
// This needs windows.h first.
#include <tlhelp32.h>

#include <algorithm>
#include <array>
#include <bit>

#include "format/base/log.h"
#include "format/base/text_windows.h"
#include "format/base/tool/child_process.h"
#include "format/base/tool/interrupt_windows.h"
#include "format/base/tool/process_windows.h"

namespace glidetrace {
namespace {

std::vector<HWND> shown_windows_of(ProcessId process) {
  std::vector<HWND> windows;
  const auto add = [](HWND window, LPARAM list) WINAPI -> BOOL {
    std::bit_cast<std::vector<HWND>*>(list)->push_back(window);
    return TRUE;
  };
  EnumWindows(add, std::bit_cast<LPARAM>(&windows));
  std::erase_if(windows, [&](HWND window) {
    DWORD owner = 0;
    GetWindowThreadProcessId(window, &owner);
    // The console's window claims to be that of its first program, and is the user's.
    return owner != static_cast<DWORD>(process) || !IsWindowVisible(window) || window == GetConsoleWindow();
  });
  return windows;
}

std::vector<ULONG_PTR> members_of(HANDLE job) {
  struct {
    DWORD assigned, listed;
    std::array<ULONG_PTR, 1024> ids;
  } list{};
  QueryInformationJobObject(job, JobObjectBasicProcessIdList, &list, sizeof list, nullptr);
  return {list.ids.begin(), list.ids.begin() + list.listed};
}

}  // namespace

struct ChildProcess::System {
  std::vector<Process> running() const {
    std::vector<ULONG_PTR> ids = members_of(job.get());
    if (!child.wait(0)) ids.push_back(static_cast<ULONG_PTR>(child.id));  // Before Windows 8, it may be in no job.
    std::vector<Process> processes;
    const Handle snapshot(CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0));
    PROCESSENTRY32W each{.dwSize = sizeof each};
    for (BOOL more = Process32FirstW(snapshot.get(), &each); more; more = Process32NextW(snapshot.get(), &each)) {
      if (std::ranges::count(ids, each.th32ProcessID) == 0) continue;
      const auto id = static_cast<ProcessId>(each.th32ProcessID);
      processes.push_back({.id = id, .name = narrow(each.szExeFile), .has_window = !shown_windows_of(id).empty()});
    }
    return processes;
  }

  CaughtInterrupts interrupts;
  Handle job = make_job(JOB_OBJECT_LIMIT_BREAKAWAY_OK);
  Spawned child;
  bool has_asked = false;
};

ChildProcess::ChildProcess(const Launch& launch, std::function<void()> /*on_trigger*/)  // NOLINT(performance-*)
    : system_(std::make_unique<System>()) {
  system_->child = spawn(launch, {}, system_->job.get());
}

ChildProcess::~ChildProcess() = default;

Exit ChildProcess::wait() {
  const std::array awaited{system_->interrupts.event(), system_->child.process.get()};
  while (WaitForMultipleObjects(awaited.size(), awaited.data(), FALSE, INFINITE) == WAIT_OBJECT_0) {
    std::vector<Process> asked = system_->running();
    std::erase_if(asked, [&](const Process& each) { return each.id != system_->child.id && !uses_our_library(each); });
    pass_on({}, asked);
  }
  return *system_->child.wait(INFINITE);
}

std::optional<EndRequest> ChildProcess::fatal_request() const {
  return system_->has_asked ? std::optional(EndRequest{.reached_all = true}) : std::nullopt;
}

std::vector<Process> ChildProcess::orphans() { return system_->running(); }

std::optional<EndRequest> ChildProcess::pause(std::chrono::milliseconds longest) {
  if (WaitForSingleObject(system_->interrupts.event(), static_cast<DWORD>(longest.count())) != WAIT_OBJECT_0)
    return std::nullopt;
  return EndRequest{};
}

// Ctrl-C reaches only programs of the console. One with a window is first asked to close that.
void ChildProcess::pass_on(const EndRequest& request, std::span<const Process> processes) {
  if (request.reached_all) return;
  const bool insists = std::exchange(system_->has_asked, true);
  for (const Process& each : processes) {
    if (each.has_window && !insists) {
      for (HWND window : shown_windows_of(each.id)) PostMessageW(window, WM_CLOSE, 0, 0);
      log::info("{} is asked to close; Ctrl-C again ends it", each.name);
    } else if (const Handle process{OpenProcess(PROCESS_TERMINATE | SYNCHRONIZE, FALSE, static_cast<DWORD>(each.id))}) {
      constexpr DWORD kTimeForItsOwnHandler = 1000;
      if (WaitForSingleObject(process.get(), insists ? 0 : kTimeForItsOwnHandler) == WAIT_TIMEOUT)
        TerminateProcess(process.get(), STATUS_CONTROL_C_EXIT);
      WaitForSingleObject(process.get(), kTimeForItsOwnHandler);
    }
  }
}

}  // namespace glidetrace
