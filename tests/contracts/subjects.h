// What the contracts are tried on: an API and a board, with random programs for them.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "backend/watcher.h"
#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace {

using Program = std::vector<OwnedCall>;

struct Subject {
  std::string name;
  Header header;
  // From the library's start to the end of so many frames, which show clears, triangles and written pixels.
  Program (*tame_program)(const Header& header, uint32_t seed, int frames);
  // Every entry point, in any order, with some values such as no title should send.
  Program (*wild_program)(const Header& header, uint32_t seed);
  // Short frames on a small screen. By the seed, they clear all, some or nothing, or paint over what was there.
  Program (*long_program)(const Header& header, uint32_t seed, int frames);
  // Its tame programs touch pixels in this way, and in all that come before it.
  Fragment::Source last_source = Fragment::Source::kTriangle;
};

inline std::ostream& operator<<(std::ostream& out, const Subject& subject) { return out << subject.name; }

std::vector<Subject> glide_subjects();
std::vector<Subject> iris_subjects();
std::vector<Subject> redline_subjects();

}  // namespace glidetrace
