#include "format/base/tool/interrupt_windows.h"

#include <atomic>
#include <future>
#include <mutex>

#include "format/base/handle_windows.h"
#include "format/base/thread.h"
#include "format/base/tool/interrupt.h"

namespace glidetrace {
namespace {

std::atomic<void (*)()> cleaner;
std::atomic<bool> are_caught;

HANDLE caught_event() {
  static const HANDLE event = CreateEventW(nullptr, FALSE, FALSE, nullptr);
  return event;
}

std::wstring interrupt_name(DWORD process) { return L"glidetrace-interrupt-" + std::to_wstring(process); }

// On a thread of its own.
BOOL WINAPI take_interrupt(DWORD kind) {
  if (!are_caught) {
    if (const auto clean_up = cleaner.load()) clean_up();
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
  }
  SetEvent(caught_event());
  // A console that closes ends its programs as soon as this returns, and in any case after a few seconds.
  if (kind != CTRL_C_EVENT && kind != CTRL_BREAK_EVENT) Sleep(INFINITE);
  return TRUE;
}

void heed_interrupts() {
  static std::once_flag once;
  std::call_once(once, [] {
    SetConsoleCtrlHandler(take_interrupt, TRUE);
    const HANDLE request = CreateEventW(nullptr, FALSE, FALSE, interrupt_name(GetCurrentProcessId()).c_str());
    // Wine can crash if a process ends while one of its threads is starting, and a pool's cannot be waited for.
    std::promise<void> start;
    const std::future<void> started = start.get_future();
    start_thread([request, start = std::move(start)]() mutable {
      start.set_value();
      while (WaitForSingleObject(request, INFINITE) == WAIT_OBJECT_0) take_interrupt(CTRL_C_EVENT);
    }).detach();
    started.wait();
  });
}

}  // namespace

void clean_up_at_interrupt(void (*clean_up)()) {
  cleaner = clean_up;
  heed_interrupts();
}

void remove_at_interrupt(const Path::value_type* file) { DeleteFileW(file); }

bool interrupt(ProcessId process) {
  const Handle event(OpenEventW(EVENT_MODIFY_STATE, FALSE, interrupt_name(static_cast<DWORD>(process)).c_str()));
  return event && SetEvent(event.get());
}

CaughtInterrupts::CaughtInterrupts() {
  are_caught = true;
  heed_interrupts();
}

CaughtInterrupts::~CaughtInterrupts() { are_caught = false; }

HANDLE CaughtInterrupts::event() const { return caught_event(); }

}  // namespace glidetrace
