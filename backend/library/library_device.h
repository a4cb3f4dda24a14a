// Somebody else's library as a device that call records are fed to, in this process.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "backend/surface.h"
#include "format/base/text.h"
#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace {

struct LibraryOptions {
  Path library;
  bool paced = false;                     // keeps the title's swap intervals
  std::function<uintptr_t(Size)> window;  // gives the handle of one of this size, for the library to draw in
};

class LibraryDevice {
 public:
  virtual ~LibraryDevice() = default;

  // Queries, utilities and logos are left out, so no file name reaches the library. Throws Error if that refuses a
  // window that the title was given.
  virtual void execute(const Call& call) = 0;

  // What the library says it is, as BoardFacts::phrase would. Empty without a window.
  virtual std::string board() = 0;

  // For one who will read after this call, which has yet to be executed and may take the picture out of reach.
  virtual void keep_if_lost_by(const Call& call, SurfaceName name) = 0;
  // Once the window is closed, this is what was kept. Only `area` need be right. Throws Error if the library gives no
  // way to read it.
  virtual Surface read(SurfaceName name, const Rect& area) = 0;
  // How many calls ago it could last be read: not in the middle of a primitive. Until it can again, read() gives what
  // it gave before.
  virtual uint64_t calls_unseen() const { return 0; }
};

// Throws Error if the library cannot be loaded. It is in backend/apis.cpp.
std::unique_ptr<LibraryDevice> make_library_device(const Header& header, const LibraryOptions& options);

}  // namespace glidetrace
