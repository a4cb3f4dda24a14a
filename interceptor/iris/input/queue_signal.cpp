#include "interceptor/iris/input/queue_signal.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace glidetrace::iris {

bool QueueSignal::owns(int end) const {
  struct stat facts {};
  return fstat(end, &facts) == 0 && facts.st_dev == device_ && facts.st_ino == pipe_;
}

void QueueSignal::drop_if_broken() {
  if (!is_in_use() || (owns(ends_[0]) && owns(ends_[1]))) return;
  if (owns(ends_[1])) close(ends_[1]);
  *this = {};
}

int QueueSignal::descriptor() {
  drop_if_broken();
  struct stat facts {};
  if (!is_in_use() && pipe2(ends_.data(), O_CLOEXEC | O_NONBLOCK) == 0 && fstat(ends_[0], &facts) == 0) {
    device_ = facts.st_dev;
    pipe_ = facts.st_ino;
  }
  return ends_[0];
}

void QueueSignal::set(bool is_raised) {
  if (is_raised == is_raised_) return;
  drop_if_broken();
  if (!is_in_use()) return;
  char byte = 0;
  const ssize_t moved = is_raised ? write(ends_[1], &byte, 1) : read(ends_[0], &byte, 1);
  is_raised_ = is_raised && moved == 1;
}

}  // namespace glidetrace::iris
