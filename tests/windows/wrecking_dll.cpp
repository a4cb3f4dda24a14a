// As the process ends, it leaves every heap as a thread that was killed in it may. Windows spares the process's own.
#include <windows.h>

#include <array>
#include <cstring>
#include <span>

extern "C" BOOL WINAPI DllMain(HINSTANCE /*module*/, DWORD reason, LPVOID /*reserved*/) {
  if (reason != DLL_PROCESS_DETACH) return TRUE;
  constexpr size_t kStartOfHeap = 0x100;
  std::array<HANDLE, 64> heaps{};
  for (const HANDLE heap : std::span(heaps).first(GetProcessHeaps(heaps.size(), heaps.data()))) {
    if (heap != GetProcessHeap()) std::memset(heap, 0xDD, kStartOfHeap);
  }
  return TRUE;
}
