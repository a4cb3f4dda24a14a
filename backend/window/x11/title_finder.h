// Finds the window in which a title takes its input.
#pragma once

#include <sys/types.h>

#include "backend/window/x11/connection.h"

namespace glidetrace::x11 {

// From the least to the most. One that is put away is iconified, on another desktop or about to appear.
enum class Presence : uint8_t { kHidden, kPutAway, kViewable };

struct TitleWindow {
  Window id = None;
  Size size;
  Presence presence = Presence::kHidden;

  // Whether the picture is still of use at this size. A Voodoo has a monitor to itself, so a title's window may be
  // tiny.
  bool has_room_for(Size picture) const { return 2 * size.width > picture.width && 2 * size.height > picture.height; }
};

class TitleFinder {
 public:
  // `handle` is what the title gave to Glide, which need not be a window.
  TitleFinder(const Connection& x, pid_t process, Window handle);

  // Titles make, map and replace their windows at any time, so the answer changes.
  std::optional<TitleWindow> find(Size picture);

 private:
  std::vector<XID> clients_of(pid_t process) const;
  bool is_titles(Window window) const;
  void collect(Window parent, int levels, std::vector<Window>& found) const;
  Presence presence(Window window, const XWindowAttributes& attributes) const;
  TitleWindow drawing_area(TitleWindow window, Size picture) const;

  const Connection& x_;
  pid_t process_;
  Window handle_;
  // The bits of an ID that do not tell its client. It is 0 if the server does not know our processes, as when it is
  // on another machine or outside our container.
  XID resource_mask_ = 0;
  std::vector<XID> clients_;
  Window last_top_level_ = None;
};

}  // namespace glidetrace::x11
