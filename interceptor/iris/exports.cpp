// The functions that a title calls, made from entry_points.def.
#include <cmath>
#include <cstdarg>
#include <numbers>

#include "format/api/each_parameter.h"
#include "interceptor/exporting.h"
#include "interceptor/iris/iris_session.h"

namespace glidetrace::iris {
namespace {

template <Type kType>
using Passed = std::conditional_t<
    facts_of(kType).passing == ValueType::Passing::kScalar && facts_of(kType).element == Element::kFloat, float, Slot>;

[[gnu::noinline]] Slot take(Function function, const Slots& slots, CallFrame from,
                            std::span<const Slot> menu_arguments = {}) {
  if (Forwarder::is_loading()) [[unlikely]]
    return Forwarder::pass_while_loading(function, slots);
  return static_cast<IrisSession&>(session()).intercept(function, slots, from, menu_arguments);
}

// `text` is the number of the parameter that says how many more there are.
Slot take_menu_entries(Function function, Slots slots, size_t text, va_list rest, CallFrame from) {
  const auto* entries = from_slot<const char*>(slots[text]);
  std::vector<Slot> arguments(entries != nullptr ? Desk::count_menu_arguments(entries) : 0);
  for (Slot& each : arguments) each = va_arg(rest, Slot);
  std::copy_n(arguments.begin(), std::min(arguments.size(), slots.size() - text - 1), &slots[text + 1]);
  return take(function, slots, from, arguments);
}

}  // namespace

// Their names are such as move and window, which the rest of our code has for other things.
namespace exports {

#pragma GCC visibility push(default)
extern "C" {

// Every one returns a whole register, which a caller that expects nothing ignores.
#define DECLARE(type, name, ...) Passed<Type::k##type> name##_argument
#define PASS(type, name, ...) to_slot(name##_argument)
#define DEFINE(name, ...)                                                                               \
  Slot name(GLIDETRACE_EACH(DECLARE, __VA_ARGS__)) {                                                    \
    return take(Function::name, first_slots(GLIDETRACE_EACH(PASS, __VA_ARGS__)), GLIDETRACE_OWN_FRAME); \
  }
#define LEAVE_OUT(...)

// These put another macro in the place of DEFINE.
#define SPECIAL_Internal , LEAVE_OUT
#define SPECIAL_callfunc , LEAVE_OUT
#define SPECIAL_defpup , LEAVE_OUT
#define SPECIAL_addtopup , LEAVE_OUT
#define SECOND_OF(first, second, ...) second
#define UNLESS(special, usual) SECOND_OF(special, usual, )
#define ENTRY(number, name, where, kind, result, ...) \
  UNLESS(SPECIAL_##where, UNLESS(SPECIAL_##name, DEFINE))(name, __VA_ARGS__)
#include "format/iris/entry_points.def"

void callfunc(Slot function, int count, ...) {
  Slots slots{function, to_slot(count)};
  va_list rest;
  va_start(rest, count);
  for (int i = 0; i < count && count <= kMaxCallbackArguments; ++i) slots[2 + size_t(i)] = va_arg(rest, Slot);
  va_end(rest);
  take(Function::callfunc, slots, GLIDETRACE_OWN_FRAME);
}

Slot defpup(Slot entries, ...) {
  va_list rest;
  va_start(rest, entries);
  const Slot menu = take_menu_entries(Function::defpup, {entries}, 0, rest, GLIDETRACE_OWN_FRAME);
  va_end(rest);
  return menu;
}

void addtopup(Slot menu, Slot entries, ...) {
  va_list rest;
  va_start(rest, entries);
  take_menu_entries(Function::addtopup, {menu, entries}, 1, rest, GLIDETRACE_OWN_FRAME);
  va_end(rest);
}

// No guide has it, but SGI's library did, and its demos call it. It is arithmetic, and is not recorded.
void gl_sincos(Slot angle, float* sine, float* cosine) {
  const double radians = static_cast<int16_t>(angle) * (std::numbers::pi / 1800);
  if (sine != nullptr) *sine = static_cast<float>(std::sin(radians));
  if (cosine != nullptr) *cosine = static_cast<float>(std::cos(radians));
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace exports
}  // namespace glidetrace::iris

glidetrace::Session* glidetrace::new_session() { return new iris::IrisSession; }
