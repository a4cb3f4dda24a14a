// What titles do to their descriptors. Each scene shows four frames, and its files in saves/ have to hold "mine".
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cwchar>
#include <filesystem>
#include <iostream>
#include <thread>

#include "tests/guest/titles/host.h"

namespace title {
namespace {

int make_save(const std::string& name) {
  const int file = open(("saves/" + name).c_str(), O_RDWR | O_CREAT, 0600);
  require(file < 0 || write(file, "mine", 4) == 4, "a save is written");
  return file;
}

void limit_descriptors(rlim_t count) {
  const rlimit limit{count, count};
  require(setrlimit(RLIMIT_NOFILE, &limit) == 0, "the limit is set");
}

void take_descriptors(int count) {
  closefrom(STDERR_FILENO + 1);
  for (int i = 0; i < count; ++i) make_save(std::to_string(i));
}

void cause_warning() { grSstSelect(3); }

void play_around(const std::function<void()>& deed) {
  start();
  busy_frames(0, 2);
  deed();
  busy_frames(2, 4);
  cause_warning();
  grGlideShutdown();
}

// Our threads end with the first of the title's, and take their descriptors along.
void play_in_turns_around(const std::function<void()>& deed) {
  std::thread([] {
    start();
    busy_frames(0, 2);
  }).join();
  deed();
  busy_frames(2, 4);
}

const Scene kTakesAll("takes_all_descriptors", [] {
  limit_descriptors(64);
  play_around([] { take_descriptors(64); });
});

const Scene kOverwritesAll("overwrites_all_descriptors", [] {
  limit_descriptors(800);
  play_around([] {
    const int save = make_save("save");
    for (int each = STDERR_FILENO + 1; each < 800; ++each) require(dup2(save, each) == each, "it is duplicated");
  });
  for (int each = STDERR_FILENO + 1; each < 800; ++each) require(fcntl(each, F_GETFD) == 0, "it is still open");
});

const Scene kAllowsNone("allows_no_descriptor", [] {
  play_around([] {
    take_descriptors(1);
    limit_descriptors(0);
  });
});

const Scene kChurns("churns_descriptors", [] {
  limit_descriptors(64);
  const std::jthread churner([](const std::stop_token& stop) {
    do take_descriptors(4);
    while (!stop.stop_requested());
  });
  play_around([] {});
});

const Scene kOnOldKernel("takes_descriptors_without_close_range", [] {
  lose_system_call(SYS_close_range, ENOSYS);
  std::array<int, 2> ends{};
  require(pipe2(ends.data(), O_NONBLOCK) == 0, "there is a pipe");
  limit_descriptors(64);
  play_around([&] {
    close(ends[1]);
    char letter = 0;
    require(read(ends[0], &letter, 1) == 0, "nobody else holds the pipe open");
    take_descriptors(64);
  });
});

const Scene kInOldContainer("takes_descriptors_without_unshare", [] {
  lose_system_call(SYS_close_range, ENOSYS);
  lose_system_call(SYS_unshare, EPERM);
  limit_descriptors(64);
  play_around([] { take_descriptors(50); });
});

const Scene kCounts("counts_descriptors", [] {
  const auto count = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); };
  const auto before = count();
  play_around([&] { require(count() == before, "it sees no new descriptor"); });
});

void move_trace_and_leave() {
  require(rename("t.gtrace", "moved.gtrace") == 0, "the trace moves");
  make_save("usurper");
  require(link("saves/usurper", "t.gtrace") == 0, "another file gets its name");
  take_descriptors(8);
  require(chdir("/") == 0, "the folder changes");
}

const Scene kMovesTrace("moves_trace",
                        [] { (number() == 0 ? play_around : play_in_turns_around)(move_trace_and_leave); });

const Scene kReplacesTrace("replaces_trace", [] {
  play_in_turns_around([] {
    require(unlink("t.gtrace") == 0, "the trace goes");
    make_save("usurper");
    require(link("saves/usurper", "t.gtrace") == 0, "another file gets its name");
  });
});

const Scene kPauses("takes_descriptors_and_pauses", [] {
  (number() == 0 ? play_around : play_in_turns_around)([] {
    take_descriptors(8);
    say("paused");
    std::cin.get();
  });
});

const Scene kChildTakes("child_takes_descriptors", [] {
  play_around([] {
    if (const pid_t child = fork(); child != 0) return await_success(child);
    take_descriptors(8);
    busy_frames(0, 1);
    std::exit(0);
  });
});

const Scene kChildLingers("child_lingers", [] {
  start();
  busy_frames(0, 4);
  if (fork() == 0) std::cin.get();
  _exit(0);
});

const Scene kReusesStandardError("reuses_standard_error", [] {
  const auto reuse = [] {
    close(STDERR_FILENO);
    require(make_save("save") == STDERR_FILENO, "the save takes the place");
  };
  if (number() == 0) return play_around(reuse);
  reuse();
  play_around([] {});
});

const Scene kUnreadStandardError("nobody_reads_standard_error", [] {
  play_around([] {});
  sigset_t signals;
  require(sigpending(&signals) == 0 && sigisemptyset(&signals) == 1, "no signal waits");
  require(pthread_sigmask(SIG_BLOCK, nullptr, &signals) == 0 && sigisemptyset(&signals) == 1, "none is blocked");
  require(std::ferror(stderr) == 0 && std::fwide(stderr, 0) == 0, "the stream is untouched");
});

const Scene kBreaksPipe("breaks_standard_error", [] {
  std::array<int, 2> ends{};
  require(pipe(ends.data()) == 0 && close(ends[0]) == 0 && dup2(ends[1], STDERR_FILENO) >= 0, "the pipe is broken");
  execlp("host3", "host3", "nobody_reads_standard_error", nullptr);
});

}  // namespace
}  // namespace title
