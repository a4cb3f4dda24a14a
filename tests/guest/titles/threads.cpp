// How titles' threads and processes come and go. Each scene shows four frames.
#include <pthread.h>
#include <sys/syscall.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "tests/guest/titles/host.h"

namespace title {
namespace {

void say_goodbye() {
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  say(sigisemptyset(&blocked) == 1 ? "goodbye" : "deaf");
}

void play(int frames) {
  start();
  busy_frames(0, frames);
  if (number() != 0) grGlideShutdown();
}

const Scene kMainLeavesFirst("main_leaves_first", [] {
  std::atexit(say_goodbye);
  std::thread([main = pthread_self()] {
    pthread_join(main, nullptr);
    play(4);
  }).detach();
  pthread_exit(nullptr);
});

const Scene kMainPlaysAndLeaves("main_plays_and_leaves", [] {
  std::atexit(say_goodbye);
  play(4);
  pthread_exit(nullptr);
});

const Scene kBystanderIsLast("bystander_is_last", [] {
  std::atexit(say_goodbye);
  std::thread(play, 4).join();
  pthread_exit(nullptr);
});

const Scene kDrawsAfterLastThread("draws_after_last_thread", [] {
  std::atexit(say_goodbye);
  std::atexit([] {
    busy_frames(2, 4);
    if (number() != 0) grGlideShutdown();
  });
  std::thread([] {
    start();
    busy_frames(0, 2);
  }).join();
  pthread_exit(nullptr);
});

const Scene kDrawsAsThreadEnds("draws_as_thread_ends", [] {
  std::atexit(say_goodbye);
  start();
  busy_frames(0, 2);
  pthread_key_t key{};
  pthread_key_create(&key, [](auto* /*value*/) { busy_frames(2, 4); });
  pthread_setspecific(key, &key);
  pthread_exit(nullptr);
});

const Scene kThreadForEachFrame("thread_for_each_frame", [] {
  std::atexit(say_goodbye);
  std::thread([] { start(); }).join();
  for (int frame = 0; frame < 4; ++frame) std::thread(busy_frames, frame, frame + 1).join();
  pthread_exit(nullptr);
});

const Scene kChildLeaves("child_leaves", [] {
  start();
  busy_frames(0, 4);
  if (const pid_t child = fork(); child != 0) return await_success(child);
  std::atexit(say_goodbye);
  busy_frames(0, 1);
  pthread_exit(nullptr);
});

const Scene kHasNoThreads("may_have_no_threads", [] {
  lose_system_call(SYS_clone3, EAGAIN);
  lose_system_call(SYS_clone, EAGAIN);
  play(4);
});

// The request waits all through the frames, and is acted on at the title's own cancellation point.
const Scene kCancelled("cancelled", [] {
  std::thread([] {
    pthread_cancel(pthread_self());
    start();
    busy_frames(0, 2);
    pthread_testcancel();
    require(false, "the thread is cancelled");
  }).join();
  busy_frames(2, 4);
});

const Scene kMainCancelled("main_cancelled", [] {
  pthread_cancel(pthread_self());
  play(4);
  pthread_testcancel();
  require(false, "the thread is cancelled");
});

// As SDL 1.2 kills a thread.
const Scene kCancelledAtOnce("cancelled_at_once", [] {
  start();
  for (int frame = 0; frame < 4; ++frame) {
    static std::atomic<int> clears;
    clears = 0;
    const auto draw = [](auto* nothing) {
      pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, nullptr);
      for (; clears >= 0; ++clears) grBufferClear(kBlue, 0, 0);
      return nothing;
    };
    pthread_t thread{};
    pthread_create(&thread, nullptr, draw, nullptr);
    while (clears < 10) std::this_thread::yield();
    pthread_cancel(thread);
    pthread_join(thread, nullptr);
    busy_frames(frame, frame + 1);
  }
});

// Such a child is not announced to libraries, and still runs their exit handlers.
const Scene kBareFork("bare_fork", [] {
  start();
  busy_frames(0, 2);
  const pid_t child = _Fork();
  if (child == 0) std::exit(0);
  await_success(child);
  busy_frames(2, 4);
});

const Scene kKeepsErrno("keeps_errno", [] {
  errno = EDOM;
  play(4);
  require(errno == EDOM, "errno is kept, by the first call too");
});

}  // namespace
}  // namespace title
