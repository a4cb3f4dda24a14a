// The memory that a process shares with the program that shows its window. Neither ever waits for the other, and the
// layout is the same on 32 and 64 bits.
#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <cstdint>
#include <optional>

#include "backend/window/display.h"

namespace glidetrace {

// Hands the newest value from one writer to one reader. Each owns a slot, and they trade it for the third.
template <class T>
class Mailbox {
 public:
  T& draft() { return slots_[writers_]; }
  void post() { writers_ = spare_.exchange(writers_ | kIsNew) & ~kIsNew; }

  // Null if nothing was posted since the last time. Otherwise it stays as it is until another is taken.
  const T* take() {
    if ((spare_ & kIsNew) == 0) return nullptr;
    readers_ = spare_.exchange(readers_) & ~kIsNew;
    return &slots_[readers_];
  }

 private:
  static constexpr uint32_t kIsNew = 4;

  uint32_t writers_ = 0;
  uint32_t readers_ = 1;
  std::atomic<uint32_t> spare_ = 2;
  std::array<T, 3> slots_;
};

// From one writer to one reader.
template <class Event, size_t kRoom>
class EventRing {
 public:
  // It is dropped if the ring is full.
  void push(const Event& event) {
    if (written_ - read_ == events_.size()) return;
    events_[written_ % events_.size()] = event;
    ++written_;
  }
  std::optional<Event> pop() {
    if (read_ == written_) return std::nullopt;
    const Event event = events_[read_ % events_.size()];
    ++read_;
    return event;
  }

 private:
  std::atomic<uint32_t> written_ = 0;
  std::atomic<uint32_t> read_ = 0;
  std::array<Event, kRoom> events_{};
};

// Wakes another process with no descriptor.
class Doorbell {
 public:
  void ring() {
    if (rung_.exchange(1) == 0) syscall(SYS_futex, &rung_, FUTEX_WAKE, 1, nullptr, nullptr, 0);
  }
  void wait() {
    while (rung_.exchange(0) == 0) syscall(SYS_futex, &rung_, FUTEX_WAIT, 0, nullptr, nullptr, 0);
  }

 private:
  std::atomic<uint32_t> rung_ = 0;
};

// The same for any number of threads, which give up after a time.
class NewsCounter {
 public:
  uint32_t count() const { return count_; }
  void tell() {
    ++count_;
    syscall(SYS_futex, &count_, FUTEX_WAKE, INT_MAX, nullptr, nullptr, 0);
  }
  void wait(uint32_t seen, std::chrono::milliseconds longest) {
    // This system call takes longs, whatever time_t is.
    const std::array<long, 2> time{long(longest.count() / 1000), long(longest.count() % 1000 * 1000000)};
    syscall(SYS_futex, &count_, FUTEX_WAIT, seen, time.data(), nullptr, 0);
  }

 private:
  std::atomic<uint32_t> count_ = 0;
};

struct PointerMove {
  Pixel place;
  uint32_t number = 0;  // from 1
};

struct ReportedInput {
  InputEvent event;
  uint32_t last_move = 0;  // the number of the last PointerMove before it
};

struct SharedPicture {
  Size size;
  // As bytes, which need no constructor: a page costs memory only once a picture is that large.
  std::array<uint8_t, sizeof(Rgb) * kMaxScreenSide * kMaxScreenSide> rgb;
};

// Ends with a zero.
using Caption = std::array<char, 512>;

// The program gets this as its standard input, and says on standard error why it cannot start. The file is locked with
// flock for as long as the window is wanted.
struct WindowLink {
  static constexpr const char* kProgram = "glidetrace-window";
  static constexpr uint32_t kVersion = 2;
  enum class State : uint32_t { kStarting, kOpen, kLost };

  // Set before the program starts.
  uint32_t version = kVersion;
  Size first_size;
  pid_t title_process = 0;  // or 0 if the pictures are not a title's
  uint32_t title_window = 0;
  bool has_controls = false;

  std::atomic<State> state = State::kStarting;
  std::atomic<pid_t> program_process = 0;
  std::atomic<uint32_t> hotkey = 0;
  EventRing<DisplayEvent, 256> events;
  EventRing<ReportedInput, 4096> input;
  NewsCounter news;

  Doorbell posted;
  std::atomic<uint32_t> gives_way = 0;
  Mailbox<Caption> captions;
  Mailbox<Sprite> sprites;
  Mailbox<PointerMove> pointer_moves;
  Mailbox<SharedPicture> pictures;
};
static_assert(alignof(WindowLink) == sizeof(uint32_t) && std::atomic<uint32_t>::is_always_lock_free);

}  // namespace glidetrace
