#include "format/base/light_lock.h"

#include <windows.h>

#include "format/base/thread.h"

namespace glidetrace {
namespace {

PSRWLOCK as_lock(uintptr_t& state) { return reinterpret_cast<PSRWLOCK>(&state); }
PCONDITION_VARIABLE as_condition(uintptr_t& state) { return reinterpret_cast<PCONDITION_VARIABLE>(&state); }

}  // namespace

void LightMutex::lock() {
  if (!other_threads_were_killed()) AcquireSRWLockExclusive(as_lock(state_));
}

void LightMutex::unlock() {
  if (!other_threads_were_killed()) ReleaseSRWLockExclusive(as_lock(state_));
}

void LightCondition::wait(std::unique_lock<LightMutex>& lock) {
  SleepConditionVariableSRW(as_condition(state_), as_lock(lock.mutex()->state_), INFINITE, 0);
}

void LightCondition::notify_one() { WakeConditionVariable(as_condition(state_)); }

void LightCondition::notify_all() { WakeAllConditionVariable(as_condition(state_)); }

}  // namespace glidetrace
