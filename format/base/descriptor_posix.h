// A file descriptor that is closed with this object, and that has moved out of the way of the lowest numbers.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <system_error>

#include "format/base/error.h"

namespace glidetrace {

class RaisedDescriptor {
 public:
  // Takes `number` over, as the call that made it gave it. Throws Error, saying that it cannot do `purpose`.
  RaisedDescriptor(int number, int highest_avoided, std::string_view purpose)
      : number_(number < 0 ? -1 : fcntl(number, F_DUPFD_CLOEXEC, highest_avoided + 1)) {
    const int code = errno;
    if (number >= 0) close(number);
    if (number_ < 0) throw Error("cannot {}: {}", purpose, std::generic_category().message(code));
  }
  RaisedDescriptor(const RaisedDescriptor&) = delete;
  RaisedDescriptor& operator=(const RaisedDescriptor&) = delete;
  ~RaisedDescriptor() { close(number_); }

  int number() const { return number_; }

 private:
  int number_;
};

}  // namespace glidetrace
