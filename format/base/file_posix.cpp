#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/hidden_descriptor.h"

namespace glidetrace {
namespace {

[[noreturn]] void fail(std::string_view action, const Path& path, int code = errno) {
  throw Error("cannot {} {}: {}", action, to_utf8(path), std::generic_category().message(code));
}

// Going past RLIMIT_FSIZE raises a signal that would kill the process.
bool exceeds_size_limit(uint64_t end) {
  rlimit limit{};
  return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && end > limit.rlim_cur;
}

int descriptor(intptr_t handle) { return static_cast<int>(handle); }

// False only if another writer has the lock. Wine's locks are seen too.
bool take_writer_lock(intptr_t handle) {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_start = File::kWriterLockOffset;
  lock.l_len = 1;
  return fcntl(descriptor(handle), F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

// A process that was started without its standard streams still prints.
void move_past_standard_streams(intptr_t& handle) {
  const int moved = handle > STDERR_FILENO ? -1 : fcntl(descriptor(handle), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved >= 0) close(descriptor(std::exchange(handle, moved)));
}

// Repeats a system call until it has moved `size` bytes, or moves none. Gives 0 or an error number.
template <class Step>
int transfer(size_t size, size_t& done, Step step) {
  for (ssize_t count = -1; done < size && count != 0;) {
    count = step();
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) done += static_cast<size_t>(count);
  }
  return 0;
}

}  // namespace

Mapping::~Mapping() {
  if (!memory_.empty()) munmap(memory_.data(), memory_.size());
}

File File::open_to_read(const Path& path) {
  File file(path, open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (file.handle_ == kClosed || fstat(descriptor(file.handle_), &status) != 0) fail("open", path);
  if (S_ISDIR(status.st_mode)) fail("open", path, EISDIR);
  if (!S_ISREG(status.st_mode)) throw Error("cannot open {}: it is a pipe or a device, not a file", to_utf8(path));
  return file;
}

std::optional<File> File::open_to_update(const Path& path) {
  File file(path, open(path.c_str(), O_RDWR | O_CLOEXEC));
  if (file.handle_ == kClosed) fail("open", path);
  if (!take_writer_lock(file.handle_)) return std::nullopt;
  return file;
}

std::optional<File> File::create(const Path& path, Visibility visibility) {
  constexpr int kFlags = O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC;
  const auto lock = [](int file) {
    take_writer_lock(file);
    return 0;
  };
  File file(path, kClosed);
  int code = 0;
  if (visibility == Visibility::kHidden) {
    file.hidden_ = std::make_shared<HiddenDescriptor>(path);
    code = file.hidden_->open(kFlags, lock);
  } else {
    file.handle_ = open(path.c_str(), kFlags, 0666);
    code = file.handle_ == kClosed ? errno : lock(descriptor(file.handle_));
    if (code == 0) move_past_standard_streams(file.handle_);
  }
  if (code == EEXIST) return std::nullopt;
  if (code != 0) fail("create", path, code);
  return file;
}

File File::open_to_append(const Path& path) {
  File file(path, kClosed);
  file.hidden_ = std::make_shared<HiddenDescriptor>(path);
  // A file is found again by a mapping, which takes the right to read. With that right, a pipe would never break.
  std::error_code error;
  const int access = std::filesystem::is_other(path, error) ? O_WRONLY : O_RDWR;
  const int code = file.hidden_->open(access | O_CREAT | O_APPEND, [](int /*file*/) { return 0; });
  if (code != 0) fail("open", path, code);
  return file;
}

template <class Work>
void File::use(std::string_view action, Work work) const {
  const int code = hidden_ ? hidden_->use(std::ref(work)) : work(descriptor(handle_));
  if (code != 0) fail(action, path_, code);
}

bool File::suits_other_threads() const { return !hidden_ || HiddenDescriptor::is_possible(); }

std::string File::stamp() const {
  struct stat status {};
  use("read", [&](int file) { return fstat(file, &status) == 0 ? 0 : errno; });
  return fmt::format("{} {} {} {}.{} {}.{}", status.st_dev, status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

uint64_t File::size() const {
  struct stat status {};
  use("read", [&](int file) { return fstat(file, &status) == 0 ? 0 : errno; });
  return static_cast<uint64_t>(status.st_size);
}

MutableBytes File::read(uint64_t offset, MutableBytes to) const {
  size_t done = 0;
  use("read", [&](int file) {
    return transfer(to.size(), done, [&] { return pread(file, &to[done], to.size() - done, off_t(offset + done)); });
  });
  return to.first(done);
}

void File::write(uint64_t offset, Bytes bytes) const {
  if (exceeds_size_limit(offset + bytes.size())) fail("write", path_, EFBIG);
  size_t done = 0;
  use("write", [&](int file) {
    return transfer(bytes.size(), done,
                    [&] { return pwrite(file, &bytes[done], bytes.size() - done, off_t(offset + done)); });
  });
  if (done < bytes.size()) fail("write", path_, ENOSPC);
}

void File::append(Bytes bytes) const {
  if (exceeds_size_limit(size() + bytes.size())) fail("write", path_, EFBIG);
  size_t done = 0;
  use("write", [&](int file) {
    return transfer(bytes.size(), done, [&] { return ::write(file, &bytes[done], bytes.size() - done); });
  });
}

void File::truncate(uint64_t size) const {
  use("write", [&](int file) { return ftruncate(file, static_cast<off_t>(size)) == 0 ? 0 : errno; });
}

Mapping File::map(uint64_t offset, size_t size) const {
  if (exceeds_size_limit(offset + size)) fail("write", path_, EFBIG);
  use("write", [&](int file) {
    int code = EINTR;
    while (code == EINTR) code = posix_fallocate(file, off_t(offset), off_t(size));
    return code;
  });
  auto* memory = MAP_FAILED;
  use("map", [&](int file) {
    memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, off_t(offset));
    return memory != MAP_FAILED ? 0 : errno;
  });
  madvise(memory, size, MADV_DONTFORK);
  constexpr int kPopulateWrite = 23;  // Faster than a fault for each page, on kernels that know it.
  madvise(memory, size, kPopulateWrite);
  return Mapping({static_cast<std::byte*>(memory), size});
}

void File::close() {
  hidden_.reset();
  if (handle_ != kClosed) ::close(descriptor(std::exchange(handle_, kClosed)));
}

}  // namespace glidetrace
