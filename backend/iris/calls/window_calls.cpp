// Windows: where they go, their order, and which is current. No user places them, so each gets what it asks for.
#include "backend/iris/calls/context.h"
#include "backend/iris/scan_out.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kMaxWindows = 64;
constexpr int64_t kMaxWindowPixels = int64_t{2} * kMaxScreenSide * kMaxScreenSide;  // of all together
constexpr int kFarthestWindow = 8192;                                               // from the screen's corner

Size size_within(const Constraints& constraints, Size size) {
  const auto side = [](int wanted, int least, int most, int step) {
    return std::max(std::min(wanted, most) / step * step, least);
  };
  size = {side(size.width, constraints.least.width, constraints.most.width, constraints.step.width),
          side(size.height, constraints.least.height, constraints.most.height, constraints.step.height)};
  if (const auto [across, up] = constraints.aspect; across > 0 && up > 0) {
    size.width = std::min(size.width, int(int64_t{size.height} * across / up));
    size.height = std::min(size.height, int((int64_t{size.width} * up + across - 1) / across));
  }
  return {size.width + constraints.fudge.width, size.height + constraints.fudge.height};
}

bool descends_from(const Machine& machine, const Window& window, int32_t ancestor) {
  for (const Window* each = &window; each != nullptr; each = machine.find_window(each->parent)) {
    if (each->id == ancestor) return true;
  }
  return false;
}

std::set<int32_t> family_of(const Machine& machine, int32_t id) {
  std::set<int32_t> ids;
  for (const Window& each : machine.windows) {
    if (descends_from(machine, each, id)) ids.insert(each.id);
  }
  return ids;
}

void make_current(Machine& machine, int32_t id) {
  const Window* window = machine.find_window(id);
  machine.current = window != nullptr ? size_t(window - machine.windows.data()) : machine.windows.size() - 1;
}

void resize(const Context& context, Window& window, Size size) {
  int64_t others = 0;
  for (const Window& each : context.machine.windows)
    others += &each != &window ? each.size.width * each.size.height : 0;
  Size given{std::clamp(size.width, 1, kMaxScreenSide), std::clamp(size.height, 1, kMaxScreenSide)};
  if (others + given.width * given.height > kMaxWindowPixels) given = {1, 1};
  if (given != size) {
    context.misuses.add(Misuse::kBeyondLimit, "a window has 1 to {} pixels a side, and all together at most {}",
                        kMaxScreenSide, kMaxWindowPixels);
  }
  if (std::exchange(window.size, given) != given) window.blank_planes();
}

// Relative to its parent, if it has one. Its subwindows go with it.
void move_window(Machine& machine, Window& window, int x, int y) {
  const auto near_screen = [](int64_t coordinate) {
    return int(std::clamp<int64_t>(coordinate, -kFarthestWindow, kFarthestWindow));
  };
  const Window* parent = machine.find_window(window.parent);
  const int64_t right = int64_t{x} + (parent != nullptr ? parent->x : 0) - window.x;
  const int64_t up = int64_t{y} + (parent != nullptr ? parent->y : 0) - window.y;
  for (Window& each : machine.windows) {
    if (descends_from(machine, each, window.id))
      each.x = near_screen(each.x + right), each.y = near_screen(each.y + up);
  }
}

void constrain_to_sides(Constraints& constraints, const Call& call) {
  const auto length = [&](size_t first) {
    return int(std::min<int64_t>(std::abs(int64_t{whole(call, first + 1)} - whole(call, first)), INT16_MAX)) + 1;
  };
  constraints.position = {std::min(whole(call, 0), whole(call, 1)), std::min(whole(call, 2), whole(call, 3))};
  constraints.size = {length(0), length(2)};
}

void apply_constraints(const Context& context, const Constraints& constraints) {
  if (constraints.size) resize(context, context.window(), *constraints.size);
  if (constraints.position)
    move_window(context.machine, context.window(), (*constraints.position)[0], (*constraints.position)[1]);
}

int32_t unused_id(const Machine& machine, const Call& call) {
  int32_t id = call.answer ? static_cast<int32_t>(call.answer->result) : 0;
  if (id <= 0 || machine.find_window(id) != nullptr) {
    for (id = 1; machine.find_window(id) != nullptr;) ++id;
  }
  return id;
}

// One that names no place stands to the right of the others.
int32_t open_window(const Context& context, const Call& call, int32_t parent) {
  Machine& machine = context.machine;
  if (!machine.open) machine.windows.clear();
  if (machine.windows.size() == kMaxWindows)
    return context.misuses.add(Misuse::kBeyondLimit, "at most {} windows can be open", kMaxWindows), -1;
  Constraints constraints = std::exchange(machine.constraints, {});
  const Function function = function_of(call);
  if (function == Function::ginit || function == Function::gbegin || constraints.is_background)
    constraints.position = {0, 0}, constraints.size = machine.board.screen;
  if (!constraints.size)
    constraints.size = size_within(constraints, parent != 0 ? machine.find_window(parent)->size : machine.board.window);
  if (const PictureArea area(machine); !constraints.position)
    constraints.position =
        parent != 0 || area.size == Size{1, 1} ? std::array{0, 0} : std::array{area.x + area.size.width, area.y};

  const int32_t id = unused_id(machine, call);
  machine.windows.push_back({.id = id, .parent = parent, .is_visible = constraints.has_port});
  machine.current = machine.windows.size() - 1;
  machine.open = true;
  apply_constraints(context, constraints);
  const Size size = context.window().size;
  fit_view_to(context.modes(), {0, size.width - 1, 0, size.height - 1}, size);
  if (function == Function::ginit) machine.maps.reset_named_colors();
  return id;
}

bool require_window(const Context& context, int32_t id) {
  if (context.machine.open && context.machine.find_window(id) != nullptr) return true;
  context.misuses.add(Misuse::kUndefined, "window {} is not open", id);
  return false;
}

void close_window(Machine& machine, int32_t id) {
  const std::set<int32_t> ids = family_of(machine, id);
  const int32_t current = machine.window()->id;
  machine.open = ids.size() < machine.windows.size();
  if (machine.open) std::erase_if(machine.windows, [&](const Window& each) { return ids.contains(each.id); });
  make_current(machine, current);
}

// A subwindow stays above its parent.
void restack(Machine& machine, bool to_top) {
  const int32_t id = machine.window()->id, parent = machine.window()->parent;
  const std::set<int32_t> ids = family_of(machine, id);
  auto first = machine.windows.begin();
  if (parent != 0) first = std::next(std::ranges::find(machine.windows, parent, &Window::id));
  std::stable_partition(first, machine.windows.end(),
                        [&](const Window& each) { return ids.contains(each.id) != to_top; });
  make_current(machine, id);
}

bool constrain(Constraints& constraints, const Call& call) {
  const auto size = [&](int least) {
    return Size{std::clamp(whole(call, 0), least, INT16_MAX), std::clamp(whole(call, 1), least, INT16_MAX)};
  };
  switch (function_of(call)) {
    case Function::prefposition: constrain_to_sides(constraints, call); break;
    case Function::prefsize: constraints.size = size(0); break;
    case Function::minsize: constraints.least = size(1); break;
    case Function::maxsize: constraints.most = size(1); break;
    case Function::keepaspect: constraints.aspect = size(0); break;
    case Function::stepunit: constraints.step = size(1); break;
    case Function::fudge: constraints.fudge = size(0); break;
    case Function::noport: constraints.has_port = false; break;
    case Function::imakebackground: constraints.is_background = true; break;
    default: return false;
  }
  return true;
}

}  // namespace

std::optional<uint32_t> run_window_call(const Context& context, const Call& call) {
  constexpr int32_t kMostRetraces = 1 << 16;  // beyond the longest blink
  Machine& machine = context.machine;
  const int32_t first = whole(call, 0);
  const Function function = function_of(call);
  switch (function) {
    case Function::ginit:
    case Function::gbegin:
    case Function::getport:
    case Function::winopen: return open_window(context, call, 0);
    case Function::swinopen: return require_window(context, first) ? open_window(context, call, first) : -1;
    case Function::winclose:
      if (require_window(context, first)) close_window(machine, first);
      break;
    case Function::winset:
      if (require_window(context, first)) make_current(machine, first);
      break;
    case Function::gexit:
      machine.open = false;
      machine.primitive = {}, machine.collector = {};
      break;
    case Function::winconstraints: apply_constraints(context, std::exchange(machine.constraints, {})); break;
    case Function::winposition: {
      Constraints place;
      constrain_to_sides(place, call);
      apply_constraints(context, place);
      break;
    }
    case Function::winmove: move_window(machine, context.window(), first, whole(call, 1)); break;
    case Function::winpop:
    case Function::winpush: restack(machine, function == Function::winpop); break;
    case Function::fullscrn:
    case Function::endfullscrn: {
      context.modes().is_full_screen = function == Function::fullscrn;
      const Size size = function == Function::fullscrn ? machine.board.screen : context.window().size;
      fit_view_to(context.modes(), {0, size.width - 1, 0, size.height - 1}, size);
      break;
    }
    case Function::gsync: machine.maps.pass_retraces(1); break;
    case Function::passRetraces: machine.maps.pass_retraces(std::clamp(first, 0, kMostRetraces)); break;
    case Function::finish:
    case Function::gflush: break;
    default:
      if (!constrain(machine.constraints, call)) return std::nullopt;
  }
  return 0;
}

}  // namespace glidetrace::iris
