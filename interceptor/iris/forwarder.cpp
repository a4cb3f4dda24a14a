#include "interceptor/iris/forwarder.h"

#include <algorithm>
#include <thread>
#include <utility>

#include "backend/iris/library/portable_calls.h"
#include "format/limits.h"
#include "interceptor/iris/menu_stand_ins.h"
#include "interceptor/raised.h"

namespace glidetrace::iris {
namespace {

void record_as_ours(Call call, const CallSink& record) {
  call.synthetic = true;
  record(call);
}

// Each hit is a count, and so many names.
size_t bytes_of_hits(const std::byte* names, int32_t hits, size_t room) {
  size_t length = 0;
  for (int64_t left = std::abs(int64_t{hits}); left > 0 && length < room; --left)
    length += 1 + load<uint16_t>(names + sizeof(int16_t) * length);
  return sizeof(int16_t) * std::min(length, room);
}

}  // namespace

struct Forwarder::Loading {
  Path driver;
  Diagnostics& diagnostics;
  std::thread::id thread = std::this_thread::get_id();
  std::optional<IrisLibrary> library;
};
std::atomic<Forwarder::Loading*> Forwarder::loading;

Forwarder::Forwarder(const Path& driver, IrisGpu& gpu) : gpu_(gpu), library_(load(driver, gpu.diagnostics())) {}

IrisLibrary Forwarder::load(const Path& driver, Diagnostics& diagnostics) {
  // It is never freed, since another thread may be looking at it. A process loads one driver.
  static auto* const kept = new Loading{driver, diagnostics};
  loading = kept;
  try {
    const IrisLibrary library(driver, diagnostics);
    loading = nullptr;
    return library;
  } catch (...) {
    loading = nullptr;
    throw;
  }
}

bool Forwarder::is_loading_thread() {
  const Loading* now = loading;
  return now != nullptr && now->thread == std::this_thread::get_id();
}

// The loader hands out a library whose initialisers are still running.
Slot Forwarder::pass_while_loading(Function function, const Slots& slots) try {
  Loading& now = *loading;
  if (!now.library) now.library.emplace(now.driver, now.diagnostics);
  return to_slot(static_cast<int32_t>(now.library->invoke(function, slots)));
} catch (const std::exception&) {
  return 0;
}

Slot Forwarder::pass_through(Function function, const Slots& slots) {
  return to_slot(static_cast<int32_t>(library_.invoke(function, slots)));
}

void Forwarder::prepare(const Call& call, const CallSink& record) {
  const Function function = function_of(call);
  if (function == Function::reshapeviewport || function == Function::getsize) follow_window(false, record);
  if (function != Function::pick || !library_.has(Function::getvaluator)) return;
  std::array<uint32_t, 2> cursor{};
  {
    const Raised inside(inside_driver_);
    cursor = {library_.call(Function::getvaluator, Device::kMOUSEX),
              library_.call(Function::getvaluator, Device::kMOUSEY)};
  }
  record(make_call(Function::placeCursor, {cursor[0], cursor[1]}));
}

void Forwarder::follow_up(const Call& call, const CallSink& record) {
  if (call.role() == Role::kOpens) follow_window(opens_window(call), record);
}

void Forwarder::follow_window(bool is_new, const CallSink& record) {
  const Machine& machine = gpu_.state();
  if (!machine.open) return;
  std::optional<Placement> real;
  {
    const Raised inside(inside_driver_);
    real = library_.placement();
  }
  if (!real) return;
  const Window& window = *machine.window();
  // A subwindow is placed within its parent, and says so.
  Placement ours = Placement::of(window);
  if (const Window* parent = window.parent != 0 ? machine.find_window(window.parent) : nullptr) {
    ours.x -= parent->x;
    ours.y -= parent->y;
    if (real->size == ours.size) return;
    real = Placement{ours.x, ours.y, real->size};
  }
  if (*real == ours) return;
  record_as_ours(real->as_call(Function::winposition), record);
  if (!is_new || real->size == ours.size) return;
  // As a window of that size starts.
  record_as_ours(make_call(Function::reshapeviewport), record);
  record_as_ours(
      make_call(Function::ortho2, {-0.5F, float(real->size.width) - 0.5F, -0.5F, float(real->size.height) - 0.5F}),
      record);
}

std::optional<Answer> Forwarder::run(const Call& call, const Slots& slots) {
  const Function function = function_of(call);
  if (function == Function::callfunc && std::exchange(plays_objects_, false)) {
    gpu_.diagnostics().warn(
        "callfunc's function must run only once, so from here on the driver gets the calls of each object in place of "
        "callobj");
  }
  if (function == Function::callfunc || (function == Function::callobj && !call.is_stored && !plays_objects_))
    return Answer();
  if (!library_.has(function)) {
    gpu_.diagnostics().warn("the driver lacks {}; it is recorded, and answered as a VGX would", call.signature->name);
    return std::nullopt;
  }
  const std::span parameters = call.signature->parameters;
  const auto takes_number = [&](size_t i) {
    const Type type = type_of(parameters[i]);
    return facts_of(type).passing == ValueType::Passing::kOutput && is_number_output(type);
  };
  Slots given = slots;
  Slots numbers{};  // Each has room for a long.
  for (size_t i = 0; call.signature->answers && i < parameters.size(); ++i) {
    if (takes_number(i)) given[i] = to_slot(&numbers[i]);
  }
  if (function == Function::defpup || function == Function::addtopup)
    stand_in_for_menu_functions(as_text(call.data[0]), std::span(given).subspan(parameters.size() - 1));

  const Raised inside(inside_driver_);
  const uint32_t result = library_.invoke(function, given);
  if (!call.signature->answers) return Answer();
  output_.clear();
  for (size_t i = 0; i < parameters.size(); ++i) {
    const TypeFacts& facts = facts_of(type_of(parameters[i]));
    auto* const title = from_slot<std::byte*>(slots[i]);
    if (takes_number(i)) {
      if (title != nullptr) std::memcpy(title, &numbers[i], size_of(facts.element));
      append_value(output_, facts.element == Element::kShort           ? uint32_t(from_slot<int16_t>(numbers[i]))
                            : facts.element == Element::kUnsignedShort ? from_slot<uint16_t>(numbers[i])
                                                                       : from_slot<uint32_t>(numbers[i]));
    } else if (facts.passing == ValueType::Passing::kOutput && title != nullptr) {
      collect_array(call, i, title, static_cast<int32_t>(result));
    }
  }
  return Answer{call.signature->result == &value_type(Type::kVoid) ? 0 : result, output_};
}

void Forwarder::collect_array(const Call& call, size_t parameter, const std::byte* array, int32_t result) {
  const Machine& machine = gpu_.state();
  const int64_t bound = output_bytes(call, parameter, extent_modes(machine));
  if (bound < 0 || uint64_t(bound) > kMaxDataBytes) return;
  const auto most = static_cast<size_t>(bound), counted = static_cast<size_t>(std::max(result, 0));
  const size_t room = machine.collector.began_with ? machine.collector.room : 0;
  switch (const Type type = type_of(call.signature->parameters[parameter])) {
    case Type::kVersionOut: return append(output_, {array, strnlen(reinterpret_cast<const char*>(array), most)});
    case Type::kNamesOut: return append(output_, {array, bytes_of_hits(array, result, room)});
    case Type::kFeedbackOut: return append(output_, {array, sizeof(float) * std::min(counted, room)});
    case Type::kRectangleOut: {
      const PixelLayout layout = PixelLayout::of_rectangle(call, extent_modes(machine).pixels);
      for (int y = 0; result > 0 && y < layout.height; ++y)
        append(output_, {array + size_t(y) * layout.stride_bytes(), layout.row_bytes()});
      return;
    }
    case Type::kIndexRectangleOut: return append(output_, {array, result > 0 ? most : 0});
    default:
      const bool is_counted = function_of(call) == Function::blkqread;
      append(output_, {array, is_counted ? std::min(most, counted * size_of(facts_of(type).element)) : most});
  }
}

void Forwarder::play(const Call& call) {
  if (plays_objects_ || facts_of(function_of(call)).where != Where::kListed) return;
  const std::optional<Slots> slots = builder_.build(call, gpu_.state());
  const Raised inside(inside_driver_);
  if (slots) library_.invoke(function_of(call), *slots);
}

std::vector<Slot> Forwarder::take_menu_functions() { return take_chosen_menu_functions(); }

}  // namespace glidetrace::iris
