#include <windows.h>

#include <atomic>
#include <bit>
#include <utility>

#include "format/base/host.h"
#include "interceptor/process.h"
#include "interceptor/session.h"

namespace glidetrace {
namespace {

std::atomic<Session*> started = nullptr;

// FreeLibrary would pull the code from under our threads. This way one trace goes on across reloads, too.
void stay_loaded() {
  static const wchar_t marker = 0;
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &marker, &module);
}

BOOL CALLBACK ask_to_close(HWND window, LPARAM asked) {
  if (IsWindowVisible(window) && PostMessageW(window, WM_CLOSE, 0, 0)) *std::bit_cast<bool*>(asked) = true;
  return TRUE;
}

// With a session the DLL stays loaded, so a detach is the end of the process.
void NTAPI end_at_detach(PVOID /*module*/, DWORD reason, PVOID /*reserved*/) {
  Session* running = started;
  if (reason == DLL_PROCESS_DETACH && running != nullptr) running->end(Session::Threads::kKilled);
}

// DllMain would be too late: by then MinGW's TLS callbacks, which sort after this one, have freed the thread's
// thread_local variables, and with them what exceptions need.
[[gnu::section(".CRT$XLB"), gnu::used]] const PIMAGE_TLS_CALLBACK kFirstTlsCallback = end_at_detach;

}  // namespace

Session& session() {
  static Session* const instance = [] {
    stay_loaded();
    started = new Session(library_api());
    return started.load();
  }();
  return *instance;
}

const Path& start_folder() {
  std::error_code error;
  static const Path* const folder = new Path(std::filesystem::current_path(error));
  return *folder;
}

Path default_trace_path() { return program_path().replace_extension(".gtrace"); }

// Not game.log, which many titles write themselves. If the trace's folder is missing, the log is what says so.
Path default_log_path(const Path& trace) {
  std::error_code error;
  return Path(std::filesystem::is_directory(trace.parent_path(), error) ? trace : default_trace_path()).concat(".log");
}

// Most keyboards release Pause as soon as it is pressed, so a look at whether it is down would miss it.
bool take_system_hotkey() {
  constexpr int kDown = 0x8000;
  constexpr int kPressedSinceLastLook = 1;
  static bool seen_last_time = true;  // The first look tells of presses from before the title started.
  const bool seen = (GetAsyncKeyState(VK_PAUSE) & (kDown | kPressedSinceLastLook)) != 0;
  return !std::exchange(seen_last_time, seen) && seen;
}

void ask_title_to_quit() {
  bool asked = false;
  EnumThreadWindows(GetCurrentThreadId(), ask_to_close, std::bit_cast<LPARAM>(&asked));
  if (!asked) ExitProcess(0);
}

}  // namespace glidetrace

extern "C" BOOL WINAPI DllMain(HINSTANCE /*module*/, DWORD reason, LPVOID /*reserved*/) {
  if (reason == DLL_PROCESS_ATTACH) glidetrace::start_folder();
  return TRUE;
}
