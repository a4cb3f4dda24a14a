// The OpenGL that a libgl draws with, if it does. Such a library has colours where we have indices, and IGL's lrectread
// reverses their bytes, so its windows are read past it.
#pragma once

#include <vector>

#include "backend/rect.h"
#include "format/api/screen.h"
#include "format/base/host.h"

namespace glidetrace::iris {

class OpenGlBeneath {
 public:
  enum class Planes : uint8_t { kFront, kBack, kDepth };

  explicit OpenGlBeneath(const SharedLibrary& library);

  // Whether the library has a context current. The others are only for then, and leave it as it was.
  bool is_in_use() const { return current_context_ != nullptr && current_context_() != nullptr; }
  // With rows from the bottom: 0xAABBGGRR, or depths of 24 bits. `area` counts from the top of the window.
  std::vector<uint32_t> read(Planes planes, Size window, const Rect& area) const;
  // Before a swap. Mesa's software renderers show the back buffer, and leave the front one as it was.
  void copy_back_to_front(Size window) const;

 private:
  struct Context;

  template <class... Args>
  void call(const std::string& name, Args... args) const {
    if (const SharedLibrary::Proc proc = library_.find(name)) reinterpret_cast<void (*)(Args...)>(proc)(args...);
  }

  SharedLibrary library_;
  Context* (*current_context_)();
};

}  // namespace glidetrace::iris
