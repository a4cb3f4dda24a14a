#include <pthread.h>
#include <windows.h>

#include <atomic>
#include <bit>
#include <cstdlib>
#include <list>
#include <memory>
#include <mutex>
#include <vector>

#include "format/base/thread.h"

extern "C" IMAGE_DOS_HEADER __ImageBase;  // NOLINT(bugprone-reserved-identifier): the linker gives it.

namespace glidetrace {
namespace {

using ThreadHandle = std::shared_ptr<std::remove_pointer_t<HANDLE>>;

struct LeavingThread {
  ThreadHandle handle;
  // To detach a thread that is just ending makes MinGW's library free it twice. To join one that has ended is safe.
  std::thread unjoined;  // if that library started it
};

struct LeavingThreads {
  std::mutex mutex;
  std::list<LeavingThread> threads;

  void add(LeavingThread thread) {
    threads.remove_if([](LeavingThread& each) {
      const bool has_ended = WaitForSingleObject(each.handle.get(), 0) == WAIT_OBJECT_0;
      if (has_ended && each.unjoined.joinable()) each.unjoined.join();
      return has_ended;
    });
    threads.push_back(std::move(thread));
  }
};

LeavingThreads& leaving_threads();

// Wine can crash if a process ends while one of its threads is just starting or ending. A program can wait for those. A
// DLL cannot, since it ends under the loader lock.
void await_leaving_threads() {
  constexpr DWORD kMostMilliseconds = 5000;
  LeavingThreads& leaving = leaving_threads();
  const std::lock_guard lock(leaving.mutex);
  for (const LeavingThread& each : leaving.threads) WaitForSingleObject(each.handle.get(), kMostMilliseconds);
}

LeavingThreads& leaving_threads() {
  static auto* const instance = [] {
    if (std::bit_cast<HMODULE>(&__ImageBase) == GetModuleHandleW(nullptr)) std::atexit(await_leaving_threads);
    return new LeavingThreads;
  }();
  return *instance;
}

// Not thread_local, which a thread that never had such a variable cannot safely get while it ends.
DWORD own_thread_slot() {
  static const DWORD slot = TlsAlloc();
  return slot;
}

ThreadHandle own_copy(HANDLE thread) {
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), thread, GetCurrentProcess(), &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
  return {copy, CloseHandle};
}

DWORD WINAPI outlast(LPVOID argument) {
  mark_own_thread();
  const std::unique_ptr<std::vector<ThreadHandle>> threads(static_cast<std::vector<ThreadHandle>*>(argument));
  for (const ThreadHandle& each : *threads) WaitForSingleObject(each.get(), INFINITE);
  DWORD code = 0;
  GetExitCodeThread(threads->back().get(), &code);
  return code;
}

}  // namespace

void mark_own_thread() { TlsSetValue(own_thread_slot(), &leaving_threads()); }

bool is_own_thread() { return TlsGetValue(own_thread_slot()) != nullptr; }

// Locks and the heap ask this, so it can use neither, nor a static that is guarded.
bool other_threads_were_killed() {
  using Question = BOOLEAN(NTAPI*)();
  static constinit std::atomic<Question> is_shutting_down = nullptr;
  if (is_shutting_down == nullptr)
    is_shutting_down =
        std::bit_cast<Question>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "RtlDllShutdownInProgress"));
  const Question ask = is_shutting_down;
  return ask != nullptr && ask() != FALSE;
}

void see_off(std::thread thread) {
  if (other_threads_were_killed()) return thread.detach();
  LeavingThreads& leaving = leaving_threads();
  const std::lock_guard lock(leaving.mutex);
  leaving.add({own_copy(pthread_gethandle(thread.native_handle())), std::move(thread)});
}

void follow_this_thread_out() {
  LeavingThreads& leaving = leaving_threads();
  const std::lock_guard lock(leaving.mutex);
  if (leaving.threads.empty()) return;
  auto awaited = std::make_unique<std::vector<ThreadHandle>>();
  for (const LeavingThread& each : leaving.threads) awaited->push_back(each.handle);
  awaited->push_back(own_copy(GetCurrentThread()));
  const HANDLE follower = CreateThread(nullptr, 0, outlast, awaited.get(), 0, nullptr);
  if (follower == nullptr) return;
  std::ignore = awaited.release();
  leaving.add({ThreadHandle(follower, CloseHandle)});
}

}  // namespace glidetrace
