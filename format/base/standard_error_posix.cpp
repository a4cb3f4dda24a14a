#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <optional>

#include "format/base/host.h"
#include "format/base/standard_error.h"
#include "format/base/thread.h"

namespace glidetrace {
namespace {

constexpr const char* kStandardErrorVariable = "GLIDETRACE_STANDARD_ERROR";

struct Stream {
  dev_t device;
  ino_t inode;
  mode_t type;
  // A file that is made after another is deleted may get the same inode.
  int64_t birth_seconds;
  uint32_t birth_nanoseconds;

  bool operator==(const Stream&) const = default;
  std::string name() const { return fmt::format("{}:{}", device, inode); }
};

std::optional<Stream> stream_at(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) return std::nullopt;
  struct statx more {};
  statx(descriptor, "", AT_EMPTY_PATH, STATX_BTIME, &more);
  return Stream{status.st_dev, status.st_ino, status.st_mode & S_IFMT, more.stx_btime.tv_sec, more.stx_btime.tv_nsec};
}

bool is_remembered = false;
std::optional<Stream> remembered_stream;

// A start script may have redirected it, but a file that only standard error leads to could as well be the title's.
bool may_be_titles_own(const Stream& stream) {
  if ((fcntl(STDERR_FILENO, F_GETFD) & FD_CLOEXEC) != 0) return true;  // It cannot have been inherited.
  const std::optional<std::string> given = environment_variable(kStandardErrorVariable);
  const bool holds_data = S_ISREG(stream.type) || S_ISSOCK(stream.type);
  return holds_data && given && *given != stream.name() && stream != stream_at(STDOUT_FILENO);
}

// Takes the signal that a failed write has raised, unless the title had one waiting.
void swallow(int signal, const sigset_t& pending_before) {
  if (sigismember(&pending_before, signal) != 0) return;
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  const timespec no_wait{};
  sigtimedwait(&only, nullptr, &no_wait);
}

}  // namespace

void write_standard_error(std::string_view text) {
  const NoCancellation no_cancellation;
  // Only these: a full pipe can hold the write up for good, and the title must not go deaf meanwhile.
  sigset_t raised, saved, pending;
  sigemptyset(&raised);
  for (const int signal : {SIGPIPE, SIGXFSZ, SIGTTOU}) sigaddset(&raised, signal);
  pthread_sigmask(SIG_BLOCK, &raised, &saved);
  sigpending(&pending);
  while (!text.empty() && (!is_remembered || (remembered_stream && stream_at(STDERR_FILENO) == remembered_stream))) {
    const ssize_t count = write(STDERR_FILENO, text.data(), text.size());
    if (count < 0 && errno != EINTR) {
      if (errno == EPIPE || errno == EFBIG) swallow(errno == EPIPE ? SIGPIPE : SIGXFSZ, pending);
      break;
    }
    if (count > 0) text.remove_prefix(static_cast<size_t>(count));
  }
  pthread_sigmask(SIG_SETMASK, &saved, nullptr);
}

void remember_standard_error() {
  is_remembered = true;
  remembered_stream = stream_at(STDERR_FILENO);
  if (remembered_stream && may_be_titles_own(*remembered_stream)) remembered_stream.reset();
}

void name_standard_error_to_children() {
  const std::optional<Stream> stream = stream_at(STDERR_FILENO);
  set_environment_variable(kStandardErrorVariable, stream ? stream->name() : "closed");
}

}  // namespace glidetrace
