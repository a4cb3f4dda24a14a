// Linked as our DLLs are. As the process ends, it takes locks that a killed thread holds.
#include <pthread.h>
#include <windows.h>

#include <mutex>
#include <thread>

namespace {

std::mutex mutex;
pthread_spinlock_t spin_lock = PTHREAD_SPINLOCK_INITIALIZER;

void take_locks() {
  mutex.lock();
  pthread_spin_lock(&spin_lock);
}

}  // namespace

extern "C" __declspec(dllexport) void hold_locks() {
  const HANDLE are_held = CreateEventA(nullptr, TRUE, FALSE, nullptr);
  std::thread([are_held] {
    take_locks();
    SignalObjectAndWait(are_held, GetCurrentThread(), INFINITE, FALSE);
  }).detach();
  WaitForSingleObject(are_held, INFINITE);
}

extern "C" BOOL WINAPI DllMain(HINSTANCE /*module*/, DWORD reason, LPVOID /*reserved*/) {
  if (reason != DLL_PROCESS_DETACH || mutex.try_lock()) return TRUE;
  take_locks();
  DWORD written = 0;
  return WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), "passed", 6, &written, nullptr);
}
