#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include "format/base/error.h"
#include "format/base/tool/background_job.h"
#include "format/base/tool/places.h"
#include "format/base/tool/process_posix.h"

namespace glidetrace {

struct BackgroundJob::System {
  Stream output{std::tmpfile()};
  ProcessId process = 0;
};

BackgroundJob::BackgroundJob(const Launch& launch) : system_(std::make_unique<System>()) {
  if (!system_->output) throw Error("cannot make a temporary file: {}", std::strerror(errno));
  system_->process = spawn(launch, [&](posix_spawn_file_actions_t& actions) {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
      posix_spawn_file_actions_adddup2(&actions, fileno(system_->output.get()), stream);
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  });
}

BackgroundJob::~BackgroundJob() = default;

bool BackgroundJob::has_ended() {
  if (system_->process != 0 && try_to_reap(system_->process)) system_->process = 0;
  return system_->process == 0;
}

std::string BackgroundJob::last_output(size_t most_bytes) const {
  const int file = fileno(system_->output.get());
  std::string tail(most_bytes, ' ');
  const off_t start = std::max<off_t>(lseek(file, 0, SEEK_END) - off_t(most_bytes), 0);
  tail.resize(size_t(std::max<ssize_t>(pread(file, tail.data(), tail.size(), start), 0)));
  return tail;
}

void BackgroundJob::stop() const {
  if (system_->process != 0) kill(system_->process, SIGTERM);
}

}  // namespace glidetrace
