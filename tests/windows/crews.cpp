// Hires and dismisses thousands of helpers, each of which ends at about the moment that it is seen off.
#include <atomic>
#include <cstdio>

#include "format/base/crew.h"

int main() {
  using glidetrace::Crew;
  constexpr int kCrews = 1500, kHelpers = 3;
  int served = 0;
  for (int round = 0; round < kCrews; ++round) {
    std::atomic<bool> has_run = false;
    Crew crew(
        kHelpers, [&](Crew::Lock& /*lock*/, size_t /*member*/) { return !has_run.exchange(true); }, [] {});
    crew.wake();
    Crew::Lock lock = crew.lock();
    crew.work_until(lock, [&] { return has_run.load(); });
    served += has_run ? 1 : 0;
  }
  std::printf("%d", served);
}
