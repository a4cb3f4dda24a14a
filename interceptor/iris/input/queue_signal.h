// The descriptor that qgetfd gives: it can be read while the signal is raised.
#pragma once

#include <sys/types.h>

#include <array>

namespace glidetrace::iris {

class QueueSignal {
 public:
  // Made when it is first asked for, and again if the program has closed it. -1 if the system has none to spare.
  int descriptor();
  bool is_in_use() const { return ends_[0] >= 0; }
  void set(bool is_raised);

 private:
  // The program may have closed an end, and have given its number to a file of its own.
  bool owns(int end) const;
  void drop_if_broken();

  std::array<int, 2> ends_{-1, -1};
  dev_t device_ = 0;
  ino_t pipe_ = 0;
  bool is_raised_ = false;
};

}  // namespace glidetrace::iris
