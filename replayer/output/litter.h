#pragma once

#include "format/base/text.h"

namespace glidetrace {

// While it lives, Ctrl-C and the like remove this file before they end the process.
class Litter {
 public:
  explicit Litter(const Path& path);
  Litter(const Litter&) = delete;
  Litter& operator=(const Litter&) = delete;
  ~Litter();

 private:
  size_t slot_ = 0;
};

}  // namespace glidetrace
