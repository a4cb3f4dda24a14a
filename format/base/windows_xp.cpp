// MinGW's threads library imports a function that Windows XP lacks. It gets this one instead.
#include <windows.h>

#include <atomic>
#include <cstdint>

namespace {

// The system's count starts again after 49 days, which this sees if it is asked at least every 24.
ULONGLONG WINAPI milliseconds_since_boot() {
  static std::atomic<uint64_t> latest = 0;
  uint64_t before = latest;
  const DWORD now = GetTickCount();
  const uint64_t count = before == 0 ? now : before + static_cast<int32_t>(now - static_cast<DWORD>(before));
  latest.compare_exchange_strong(before, count);
  return count;
}

}  // namespace

ULONGLONG(WINAPI* imported_tick_count)() asm("__imp__GetTickCount64@0") = milliseconds_since_boot;
