// A file that we keep open in a title's process, on Linux. A title may close any descriptor, and give its number to a
// file of its own, at any moment. So ours are not in its table at all: a thread with a table of its own, the keeper,
// makes the system calls. Whenever that thread has been away, the file is found and opened again.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <functional>
#include <optional>

#include "format/base/file.h"

namespace glidetrace {

class HiddenDescriptor {
 public:
  // Gives 0 or an error number, and does not throw.
  using Use = std::function<int(int descriptor)>;

  explicit HiddenDescriptor(Path path) : path_(std::move(path)) {}
  HiddenDescriptor(const HiddenDescriptor&) = delete;
  HiddenDescriptor& operator=(const HiddenDescriptor&) = delete;
  ~HiddenDescriptor();

  // These two give 0 or an error number. A lock that `first_use` takes holds for as long as this object lives.
  int open(int flags, const Use& first_use);
  int use(const Use& work);

  // False if the system grants no thread a table of its own. Each use then opens and closes the file in the title's,
  // and must not be made while the title runs on.
  static bool is_possible();
  // Ends the keeper until it is needed again.
  static void dismiss_keeper();
  // In a forked child, which has no keeper and none of the files.
  static void forget_keeper();

 private:
  int open_again() const;
  int open_if_same(const Path& path) const;

  Path path_;
  int flags_ = 0;
  struct stat identity_ {};
  // Without a descriptor, this still holds the locks, keeps the inode's number from being reused, and tells its name.
  std::optional<Mapping> pin_;
  int descriptor_ = -1;
  uint64_t table_ = 0;  // that has the descriptor
};

}  // namespace glidetrace
