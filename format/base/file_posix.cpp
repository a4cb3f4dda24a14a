#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {
namespace {

[[noreturn]] void fail(std::string_view action, const Path& path, int code = errno) {
  throw Error("cannot {} {}: {}", action, to_utf8(path), std::generic_category().message(code));
}

// Going past RLIMIT_FSIZE raises a signal that would kill the title.
void check_size_limit(const Path& path, uint64_t end) {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY && end > limit.rlim_cur) {
    fail("write", path, EFBIG);
  }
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

// A title may have closed its standard streams and still print, or close every descriptor and then open its own files.
// Either way a low number would come to stand for two files.
void move_out_of_the_way(intptr_t& handle) {
  constexpr int kUnusualDescriptor = 700;
  int moved = fcntl(descriptor(handle), F_DUPFD_CLOEXEC, kUnusualDescriptor);
  if (moved < 0) moved = fcntl(descriptor(handle), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  if (moved >= 0) close(descriptor(std::exchange(handle, moved)));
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

std::optional<File> File::create(const Path& path) {
  File file(path, open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.handle_ == kClosed && errno == EEXIST) return std::nullopt;
  if (file.handle_ == kClosed) fail("create", path);
  move_out_of_the_way(file.handle_);
  take_writer_lock(file.handle_);
  return file;
}

uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor(handle_), &status) != 0) fail("read", path_);
  return static_cast<uint64_t>(status.st_size);
}

MutableBytes File::read(uint64_t offset, MutableBytes to) const {
  size_t done = 0;
  while (done < to.size()) {
    const ssize_t count = pread(descriptor(handle_), &to[done], to.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail("read", path_);
    if (count > 0) done += static_cast<size_t>(count);
  }
  return to.first(done);
}

void File::write(uint64_t offset, Bytes bytes) const {
  check_size_limit(path_, offset + bytes.size());
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pwrite(descriptor(handle_), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) fail("write", path_);
    if (count > 0) done += static_cast<size_t>(count);
  }
}

void File::truncate(uint64_t size) const {
  if (ftruncate(descriptor(handle_), static_cast<off_t>(size)) != 0) fail("write", path_);
}

Mapping File::map(uint64_t offset, size_t size) const {
  check_size_limit(path_, offset + size);
  int code = EINTR;
  while (code == EINTR) code = posix_fallocate(descriptor(handle_), off_t(offset), off_t(size));
  if (code != 0) fail("write", path_, code);
  auto* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor(handle_), off_t(offset));
  if (memory == MAP_FAILED) fail("map", path_);
  madvise(memory, size, MADV_DONTFORK);
  constexpr int kPopulateWrite = 23;  // Faster than a fault for each page, on kernels that know it.
  madvise(memory, size, kPopulateWrite);
  return Mapping({static_cast<std::byte*>(memory), size});
}

void File::close() {
  if (handle_ != kClosed) ::close(descriptor(std::exchange(handle_, kClosed)));
}

}  // namespace glidetrace
