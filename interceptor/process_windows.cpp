#include <windows.h>

#include <atomic>
#include <bit>
#include <utility>

#include "format/base/float_mode.h"
#include "format/base/host.h"
#include "format/base/host_hooks_windows.h"
#include "format/base/standard_error.h"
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

enum class Watch : uintptr_t { kNone, kWatched, kEnded };

DWORD watch_slot() {
  static const DWORD slot = TlsAlloc();
  return slot;
}

Watch watch() { return std::bit_cast<Watch>(TlsGetValue(watch_slot())); }
bool set_watch(Watch watch) { return TlsSetValue(watch_slot(), std::bit_cast<LPVOID>(watch)) != FALSE; }

// Under the loader lock, so one thread at a time.
void end_thread(Session& running) {
  // The thread that ends next may be the last too, as when it has waited for this one. There is a limit since two
  // copies of this library take each other's threads for the title's.
  constexpr int kThreadsToFollow = 8;
  static int to_follow = 0;
  if (watch() == Watch::kWatched && running.thread_ends()) to_follow = kThreadsToFollow;
  set_watch(Watch::kEnded);
  if (to_follow == 0) return;
  --to_follow;
  follow_this_thread_out();
}

// With a session the DLL stays loaded, so a detach is the end of the process.
void end_at_detach(DWORD reason) {
  Session* running = started;
  if (running == nullptr) return;
  if (reason == DLL_PROCESS_DETACH) running->end();
  if (reason == DLL_THREAD_DETACH && !is_own_thread()) end_thread(*running);
}

// Windows XP calls none for a DLL that LoadLibrary has loaded.
bool has_tls_callbacks = false;

void NTAPI take_tls_callback(PVOID /*module*/, DWORD reason, PVOID /*reserved*/) {
  has_tls_callbacks = true;
  end_at_detach(reason);
}

// DllMain would be too late: by then MinGW's TLS callbacks, which sort after this one, have freed the thread's
// thread_local variables, and with them what exceptions need.
[[gnu::section(".CRT$XLB"), gnu::used]] const PIMAGE_TLS_CALLBACK kFirstTlsCallback = take_tls_callback;

}  // namespace

Session& session() {
  if (Session* running = started.load(std::memory_order_acquire)) return *running;
  const SavedErrorCodes saved;
  static Session* const instance = [] {
    stay_loaded();
    CreateEventW(nullptr, TRUE, FALSE, hooks::session_mark(GetCurrentProcessId()).c_str());
    const DefaultFloatMode float_mode;
    started = new_session();
    return started.load();
  }();
  return *instance;
}

bool watch_this_thread() {
  return !other_threads_were_killed() && watch() != Watch::kEnded && set_watch(Watch::kWatched);
}

bool is_main_thread() { return false; }

void dismiss_system_threads() {}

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
  if (reason == DLL_PROCESS_ATTACH) {
    glidetrace::start_folder();
    glidetrace::remember_standard_error();
  }
  if (!glidetrace::has_tls_callbacks) glidetrace::end_at_detach(reason);
  return TRUE;
}
