// Somebody else's libgl.
#pragma once

#include <array>
#include <optional>

#include "backend/diagnostics.h"
#include "backend/iris/library/placement.h"
#include "format/api/slot.h"
#include "format/base/host.h"
#include "format/iris/functions.h"

namespace glidetrace::iris {

// Where we say int it may say long, so whole numbers reach it as wide as a pointer, and it gets that much room for one.
class IrisLibrary {
 public:
  // Throws Error if it cannot be loaded, is no libgl, or is the library that this code is in.
  IrisLibrary(const Path& path, Diagnostics& diagnostics);

  bool has(Function function) const { return procs_[size_t(function) - kFirstFunction] != nullptr; }
  // For a function that it lacks, this warns and gives 0. A result is cut to 32 bits.
  uint32_t invoke(Function function, const Slots& slots);
  template <class... Args>
  uint32_t call(Function function, Args... args) {
    return invoke(function, {to_slot(args)...});
  }

  const SharedLibrary& file() const { return file_; }

  // Of its current window. Nothing if it has none, or does not tell.
  std::optional<Placement> placement();

 private:
  Diagnostics& diagnostics_;
  SharedLibrary file_;
  std::array<SharedLibrary::Proc, kFunctionCount> procs_{};
};

}  // namespace glidetrace::iris
