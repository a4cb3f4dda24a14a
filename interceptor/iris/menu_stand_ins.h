// A driver calls a menu's functions in the middle of dopup, where their calls could not be recorded. So it is given
// stand-ins, which only note that they were chosen.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "format/api/slot.h"

namespace glidetrace::iris {

// Beyond so many different functions, the driver gets the title's own.
constexpr size_t kMenuStandIns = 256;

// `arguments` are those that follow the text of a defpup or an addtopup.
void stand_in_for_menu_functions(std::string_view entries, std::span<Slot> arguments);
// The title's, in the order in which their stand-ins were called.
std::vector<Slot> take_chosen_menu_functions();

}  // namespace glidetrace::iris
