#include "interceptor/iris/menu_stand_ins.h"

#include <algorithm>
#include <utility>

namespace glidetrace::iris {
namespace {

// A C function has no other way to them. They are used under the session's lock, and also as the process exits.
struct StandIns {
  std::array<Slot, kMenuStandIns> originals{};
  std::array<Slot, kMaxArguments> chosen{};
  size_t chosen_count = 0;
};
constinit StandIns stand_ins;

template <size_t kIndex>
intptr_t stand_in(intptr_t value) {
  if (stand_ins.chosen_count < stand_ins.chosen.size())
    stand_ins.chosen[stand_ins.chosen_count++] = stand_ins.originals[kIndex];
  return value;
}

template <size_t... kIndex>
constexpr auto list_stand_ins(std::index_sequence<kIndex...> /*all*/) {
  return std::array{stand_in<kIndex>...};
}

Slot stand_in_for(Slot function) {
  static constexpr auto kAll = list_stand_ins(std::make_index_sequence<kMenuStandIns>());
  const auto* const place =
      std::ranges::find_if(stand_ins.originals, [&](Slot each) { return each == function || each == 0; });
  const auto index = static_cast<size_t>(place - stand_ins.originals.data());
  if (function == 0 || index == kMenuStandIns) return function;
  stand_ins.originals[index] = function;
  return to_slot(kAll[index]);
}

}  // namespace

void stand_in_for_menu_functions(std::string_view entries, std::span<Slot> arguments) {
  for (size_t at = 0; at + 1 < entries.size() && !arguments.empty(); ++at) {
    if (entries[at] != '%') continue;
    const char letter = entries[++at];
    if (letter == 'f' || letter == 'F') arguments[0] = stand_in_for(arguments[0]);
    if (letter == 'f' || letter == 'F' || letter == 'm') arguments = arguments.subspan(1);
  }
}

std::vector<Slot> take_chosen_menu_functions() {
  const std::span chosen = std::span(stand_ins.chosen).first(std::exchange(stand_ins.chosen_count, 0));
  return {chosen.begin(), chosen.end()};
}

}  // namespace glidetrace::iris
