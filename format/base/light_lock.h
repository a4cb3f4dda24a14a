// A mutex and a condition for threads that hand each other work thousands of times a second. MinGW's are made of kernel
// objects, which cost Wine a tenth of a replay. Windows has lighter ones since Vista, so only the 32-bit port keeps
// those.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace glidetrace {

#ifdef _WIN64
class LightMutex {
 public:
  LightMutex() = default;
  LightMutex(const LightMutex&) = delete;
  LightMutex& operator=(const LightMutex&) = delete;

  // The last thread of a process that ends passes, since the dead may hold it.
  void lock();
  void unlock();

 private:
  friend class LightCondition;
  uintptr_t state_ = 0;
};

class LightCondition {
 public:
  LightCondition() = default;
  LightCondition(const LightCondition&) = delete;
  LightCondition& operator=(const LightCondition&) = delete;

  void wait(std::unique_lock<LightMutex>& lock);
  void notify_one();
  void notify_all();

 private:
  uintptr_t state_ = 0;
};
#else
using LightMutex = std::mutex;
using LightCondition = std::condition_variable;
#endif

}  // namespace glidetrace
