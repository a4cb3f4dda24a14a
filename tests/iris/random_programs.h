// Whole IRIS GL programs at random, as tests/contracts/subjects.h describes them.
#pragma once

#include <vector>

#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace::iris {

// For a board with a small screen.
Header small_screen_header();

// The seed's lowest bit chooses RGB mode and the next two buffers. Every third has two windows.
std::vector<OwnedCall> tame_program(const Header& header, uint32_t seed, int frames);
std::vector<OwnedCall> wild_program(const Header& header, uint32_t seed);
std::vector<OwnedCall> long_program(const Header& header, uint32_t seed, int frames);

}  // namespace glidetrace::iris
