// The keys of an IRIS, which has an American keyboard.
#pragma once

#include <optional>

#include "format/iris/constants.h"

namespace glidetrace::iris {

struct Keystroke {
  Device key;
  bool is_shifted = false;
};

std::optional<Device> key_for_keysym(uint32_t keysym);
std::optional<Keystroke> keystroke_for(char character);
// What KEYBD reports.
std::optional<char> character_of(Keystroke stroke, bool with_control);

// Of the keyboard, and no other button.
constexpr bool is_key(Device device) {
  return (device >= Device::kBREAKKEY && device <= Device::kSPACEKEY) ||
         (device >= Device::kLEFTALTKEY && device <= Device::kPADPLUSKEY);
}

}  // namespace glidetrace::iris
