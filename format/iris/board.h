// The machine that a program finds: an IRIS-4D/VGX with alpha planes.
#pragma once

#include <string>
#include <string_view>

#include "format/api/family.h"

namespace glidetrace::iris {

struct Board {
  Size screen{1280, 1024};
  Size window{640, 480};  // for a program that leaves the size to its user

  static bool is_named_by(std::string_view text);
  // "vgx,screen=800x480,window=800x480". Throws Error.
  static Board parse(std::string_view text);
  std::string to_string() const;
  BoardFacts facts() const;

  std::string encode() const;
  // Throws Error or protozero::exception.
  static Board decode(std::string_view message);
};

}  // namespace glidetrace::iris
