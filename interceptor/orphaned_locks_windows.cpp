// A thread that ExitProcess has killed keeps its locks for ever: ours, and those within MinGW's libraries, which a
// thread takes as it starts, first waits and ends. The one that is left needs none, so it passes them. A try still
// fails, which is how to learn that the dead were in the middle of something.
#include <pthread.h>

#include <tuple>

#include "format/base/thread.h"

// The linker gives these names to the library's functions, and their own to those below.
extern "C" decltype(pthread_mutex_lock) __real_pthread_mutex_lock;
extern "C" decltype(pthread_spin_lock) __real_pthread_spin_lock;

extern "C" int __wrap_pthread_mutex_lock(pthread_mutex_t* mutex) {
  if (!glidetrace::other_threads_were_killed()) return __real_pthread_mutex_lock(mutex);
  std::ignore = pthread_mutex_trylock(mutex);
  return 0;
}

extern "C" int __wrap_pthread_spin_lock(pthread_spinlock_t* lock) {
  return glidetrace::other_threads_were_killed() ? 0 : __real_pthread_spin_lock(lock);
}
