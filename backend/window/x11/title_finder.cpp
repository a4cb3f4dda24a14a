#include "backend/window/x11/title_finder.h"

#include <X11/Xutil.h>
#include <X11/extensions/XRes.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <span>

namespace glidetrace::x11 {
namespace {

// A window manager may have a virtual root, a frame and a wrapper above a title's window.
constexpr int kDeepestTopLevel = 4;

int area_of(Size size) { return std::min(size.width, 1 << 15) * std::min(size.height, 1 << 15); }

bool names_clients_processes(const Connection& x) {
  int major = 0;
  int minor = 0;
  return XResQueryExtension(x.get(), &major, &minor) != 0 && XResQueryVersion(x.get(), &major, &minor) != 0 &&
         std::pair(major, minor) >= std::pair(1, 2);
}

XID resource_mask(const Connection& x) {
  int count = 0;
  XResClient* clients = nullptr;
  if (XResQueryClients(x.get(), &count, &clients) == 0 || count == 0) return 0;
  return XOwned<XResClient>(clients, XFree)->resource_mask;
}

}  // namespace

TitleFinder::TitleFinder(const Connection& x, pid_t process, Window handle)
    : x_(x), process_(process), handle_(handle) {
  if (!names_clients_processes(x_)) return;
  const XID mask = resource_mask(x_);
  const XID own_client = XAllocID(x_.get()) & ~mask;
  if (std::ranges::count(clients_of(getpid()), own_client) > 0) resource_mask_ = mask;
}

std::vector<XID> TitleFinder::clients_of(pid_t process) const {
  XResClientIdSpec everyone{.client = None, .mask = XRES_CLIENT_ID_PID_MASK};
  long count = 0;
  XResClientIdValue* values = nullptr;
  if (XResQueryClientIds(x_.get(), 1, &everyone, &count, &values) != Success) return {};
  std::vector<XID> clients;
  for (XResClientIdValue& value : std::span(values, size_t(count))) {
    if (XResGetClientPid(&value) == process) clients.push_back(value.spec.client);
  }
  XResClientIdsDestroy(count, values);
  return clients;
}

bool TitleFinder::is_titles(Window window) const {
  if (resource_mask_ != 0) return std::ranges::count(clients_, window & ~resource_mask_) > 0;
  utsname host{};
  return x_.number(window, "_NET_WM_PID") == static_cast<unsigned long>(process_) && uname(&host) == 0 &&
         x_.client_machine(window) == host.nodename;
}

void TitleFinder::collect(Window parent, int levels, std::vector<Window>& found) const {
  for (const Window child : x_.children(parent)) {
    if (is_titles(child)) {
      found.push_back(child);
    } else if (levels > 1) {
      const std::optional<XWindowAttributes> attributes = x_.attributes(child);
      if (attributes && attributes->map_state == IsViewable && !x_.number(child, "WM_STATE"))
        collect(child, levels - 1, found);
    }
  }
}

Presence TitleFinder::presence(Window window, const XWindowAttributes& attributes) const {
  if (attributes.c_class != InputOutput) return Presence::kHidden;
  if (attributes.map_state == IsViewable) return Presence::kViewable;
  // A window manager sees to top-level windows only. It does not help one that the title has unmapped within that.
  for (; window != None; window = x_.parent(window)) {
    if (x_.number(window, "WM_STATE").value_or(WithdrawnState) != WithdrawnState) return Presence::kPutAway;
    if (attributes.map_state == IsUnmapped) break;
  }
  return Presence::kHidden;
}

// Toolkits, and SDL 1, draw in a child of the top-level window. Pictures of ours are the ones that override
// redirection.
TitleWindow TitleFinder::drawing_area(TitleWindow window, Size picture) const {
  std::optional<TitleWindow> largest;
  for (const Window child : x_.children(window.id)) {
    const std::optional<XWindowAttributes> attributes = x_.attributes(child);
    if (!attributes || attributes->override_redirect != 0 || attributes->c_class != InputOutput ||
        attributes->map_state == IsUnmapped)
      continue;
    if (!largest || area_of(size_of(*attributes)) >= area_of(largest->size))
      largest = {child, size_of(*attributes), window.presence};
  }
  return largest && (largest->has_room_for(picture) || largest->size == window.size) ? drawing_area(*largest, picture)
                                                                                     : window;
}

std::optional<TitleWindow> TitleFinder::find(Size picture) {
  if (const std::optional<XWindowAttributes> given = x_.attributes(handle_); given && handle_ != given->root)
    return TitleWindow{handle_, size_of(*given), presence(handle_, *given)};

  std::vector<Window> top_levels;
  if (resource_mask_ != 0) clients_ = clients_of(process_);
  if (resource_mask_ == 0 || !clients_.empty()) collect(x_.root(), kDeepestTopLevel, top_levels);
  // The search does not look into the frame of a window that is iconified. Coming last, it also wins a tie.
  if (is_titles(last_top_level_)) top_levels.push_back(last_top_level_);

  std::optional<TitleWindow> best;
  std::pair<Presence, int> best_rank;
  for (const Window window : top_levels) {
    const std::optional<XWindowAttributes> attributes = x_.attributes(window);
    if (!attributes) continue;
    const TitleWindow candidate{window, size_of(*attributes), presence(window, *attributes)};
    if (candidate.presence == Presence::kHidden &&
        (attributes->all_event_masks & (KeyPressMask | ButtonPressMask)) == 0)
      continue;
    const std::pair rank(candidate.presence, area_of(candidate.size));
    if (best && rank < best_rank) continue;
    best = candidate;
    best_rank = rank;
  }
  last_top_level_ = best ? best->id : None;
  return best ? std::optional(drawing_area(*best, picture)) : std::nullopt;
}

}  // namespace glidetrace::x11
