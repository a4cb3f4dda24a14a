#include "format/base/hidden_descriptor.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <condition_variable>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <vector>

#include "format/base/thread.h"

namespace glidetrace {
namespace {

// Descriptor tables are numbered as they come. This is the title's.
constexpr uint64_t kSharedTable = 0;

// A thread that shares no table any more keeps no pipe or socket of the title's open.
bool take_empty_table() {
  constexpr unsigned kUnshare = 2;
  if (syscall(SYS_close_range, 0U, ~0U, kUnshare) == 0) return true;
  // That is new in Linux 5.9.
  if (unshare(CLONE_FILES) != 0) return false;
  close(STDIN_FILENO);  // Makes room to read the folder.
  std::error_code error;
  std::vector<int> copies;
  for (std::filesystem::directory_iterator each("/proc/thread-self/fd", error), end; each != end; each.increment(error))
    copies.push_back(std::atoi(each->path().filename().c_str()));
  for (const int copy : copies) close(copy);
  return !error;
}

class Keeper {
 public:
  using Job = std::function<void(uint64_t table)>;

  explicit Keeper(uint64_t last_table) : last_table_(last_table) {}

  uint64_t last_table() const { return last_table_; }

  // On the keeper's thread, or on the caller's if there can be none.
  void run(const Job& job) {
    const NoCancellation no_cancellation;
    const std::lock_guard turn(turn_);
    std::unique_lock lock(mutex_);
    if (state_ == State::kAbsent) start(lock);
    if (state_ != State::kServing) return job(kSharedTable);
    job_ = &job;
    changed_.notify_all();
    changed_.wait(lock, [&] { return job_ == nullptr; });
  }

  void dismiss() {
    const NoCancellation no_cancellation;
    const std::lock_guard turn(turn_);
    if (!thread_.joinable()) return;
    {
      const std::lock_guard lock(mutex_);
      state_ = State::kAbsent;
    }
    changed_.notify_all();
    thread_.join();
  }

 private:
  enum class State : uint8_t { kAbsent, kStarting, kServing, kUnfit };

  void start(std::unique_lock<std::mutex>& lock) {
    try {
      thread_ = start_thread([this] { serve(); });
    } catch (const std::exception&) {
      return;
    }
    state_ = State::kStarting;
    changed_.wait(lock, [&] { return state_ != State::kStarting; });
  }

  // Even an unfit one stays. If it ended while the title's last thread runs the exit handlers, the C library would
  // take it for the last thread and exit a second time.
  void serve() {
    std::unique_lock lock(mutex_);
    state_ = take_empty_table() ? State::kServing : State::kUnfit;
    ++last_table_;
    for (; state_ != State::kAbsent; changed_.wait(lock)) {
      if (job_ != nullptr) (*std::exchange(job_, nullptr))(last_table_);
      changed_.notify_all();
    }
  }

  std::mutex turn_;
  std::mutex mutex_;
  std::condition_variable changed_;
  State state_ = State::kAbsent;
  const Job* job_ = nullptr;
  uint64_t last_table_;
  std::thread thread_;
};

Keeper*& keeper() {
  static auto* instance = new Keeper(kSharedTable);
  return instance;
}

// What the mapped file is called now. Not from /proc/self, which is empty once the main thread has ended.
Path current_name(const Mapping& mapping) {
  std::ifstream maps("/proc/thread-self/maps");
  for (std::string line; std::getline(maps, line);) {
    if (std::strtoull(line.c_str(), nullptr, 16) == std::bit_cast<uintptr_t>(mapping.memory().data()))
      return line.substr(std::min(line.find('/'), line.size()));
  }
  return {};
}

}  // namespace

HiddenDescriptor::~HiddenDescriptor() {
  keeper()->run([&](uint64_t table) {
    if (table != kSharedTable && table == table_) close(descriptor_);
  });
}

int HiddenDescriptor::open(int flags, const Use& first_use) {
  int code = 0;
  flags_ = (flags | O_CLOEXEC | O_NOCTTY) & ~(O_CREAT | O_EXCL);
  keeper()->run([&](uint64_t table) {
    descriptor_ = ::open(path_.c_str(), flags | flags_, 0666);
    if (descriptor_ < 0) {
      code = errno;
      return;
    }
    table_ = table;
    fstat(descriptor_, &identity_);
    auto* page = S_ISREG(identity_.st_mode) ? mmap(nullptr, 1, PROT_NONE, MAP_SHARED, descriptor_, 0) : MAP_FAILED;
    if (page != MAP_FAILED) {
      pin_.emplace(MutableBytes(static_cast<std::byte*>(page), 1));
      // A child goes on with its parent's log, but must not hold the lock of its trace.
      if ((flags & O_APPEND) == 0) madvise(page, 1, MADV_DONTFORK);
    }
    code = first_use(descriptor_);
    if (table == kSharedTable) close(descriptor_);
  });
  return code;
}

int HiddenDescriptor::use(const Use& work) {
  int code = 0;
  keeper()->run([&](uint64_t table) {
    if (table == kSharedTable || table != table_) {
      descriptor_ = open_again();
      table_ = descriptor_ >= 0 ? table : kSharedTable;
      if (descriptor_ < 0) {
        code = -descriptor_;
        return;
      }
    }
    code = work(descriptor_);
    if (table == kSharedTable) close(descriptor_);
  });
  return code;
}

// These two give a descriptor, or an error number negated.
int HiddenDescriptor::open_again() const {
  const int descriptor = open_if_same(path_);
  try {
    return descriptor == -ENOENT && pin_ ? open_if_same(current_name(*pin_)) : descriptor;
  } catch (const std::bad_alloc&) {
    return -ENOMEM;
  }
}

int HiddenDescriptor::open_if_same(const Path& path) const {
  struct stat found {};
  const auto is_same = [&] { return found.st_dev == identity_.st_dev && found.st_ino == identity_.st_ino; };
  // Even opening another file is not harmless: it may be a pipe, or have locks that closing it would drop.
  if (stat(path.c_str(), &found) != 0 || !is_same()) return -ENOENT;
  const int descriptor = ::open(path.c_str(), flags_ | O_NONBLOCK);
  if (descriptor < 0) return -errno;
  if (fstat(descriptor, &found) == 0 && is_same()) return descriptor;
  close(descriptor);
  return -ENOENT;
}

bool HiddenDescriptor::is_possible() {
  bool possible = false;
  keeper()->run([&](uint64_t table) { possible = table != kSharedTable; });
  return possible;
}

void HiddenDescriptor::dismiss_keeper() { keeper()->dismiss(); }

void HiddenDescriptor::forget_keeper() { keeper() = new Keeper(keeper()->last_table() + 1); }

}  // namespace glidetrace
