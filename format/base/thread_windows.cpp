#include <pthread.h>
#include <windows.h>

#include <bit>
#include <memory>
#include <mutex>
#include <vector>

#include "format/base/thread.h"

namespace glidetrace {
namespace {

using ThreadHandle = std::shared_ptr<std::remove_pointer_t<HANDLE>>;

struct LeavingThreads {
  std::mutex mutex;
  std::vector<ThreadHandle> threads;
  // To detach a thread that is just ending makes MinGW's library free it twice. To join one that has ended is safe.
  std::vector<std::thread> unjoined;

  void join_ended() {
    for (std::thread& each : unjoined) {
      if (WaitForSingleObject(pthread_gethandle(each.native_handle()), 0) == WAIT_OBJECT_0) each.join();
    }
    std::erase_if(unjoined, [](const std::thread& each) { return !each.joinable(); });
  }

  void add(ThreadHandle thread) {
    std::erase_if(threads, [](const auto& each) { return WaitForSingleObject(each.get(), 0) != WAIT_TIMEOUT; });
    threads.push_back(std::move(thread));
  }
};

LeavingThreads& leaving_threads() {
  static auto* const instance = new LeavingThreads;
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

bool other_threads_were_killed() {
  static const auto is_shutting_down =
      std::bit_cast<BOOLEAN(NTAPI*)()>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "RtlDllShutdownInProgress"));
  return is_shutting_down != nullptr && is_shutting_down() != FALSE;
}

void see_off(std::thread thread) {
  if (other_threads_were_killed()) return thread.detach();
  LeavingThreads& leaving = leaving_threads();
  const std::lock_guard lock(leaving.mutex);
  leaving.join_ended();
  leaving.add(own_copy(pthread_gethandle(thread.native_handle())));
  leaving.unjoined.push_back(std::move(thread));
}

void follow_this_thread_out() {
  LeavingThreads& leaving = leaving_threads();
  const std::lock_guard lock(leaving.mutex);
  if (leaving.threads.empty()) return;
  auto awaited = std::make_unique<std::vector<ThreadHandle>>(leaving.threads);
  awaited->push_back(own_copy(GetCurrentThread()));
  const HANDLE follower = CreateThread(nullptr, 0, outlast, awaited.get(), 0, nullptr);
  if (follower == nullptr) return;
  std::ignore = awaited.release();
  leaving.add({follower, CloseHandle});
}

}  // namespace glidetrace
