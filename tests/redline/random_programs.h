// Random commands for a Verite with a small screen, and the programs of tests/contracts/subjects.h.
#pragma once

#include <functional>
#include <vector>

#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace::redline {

Header small_v1000_header();
Header small_v2000_header();

std::vector<OwnedCall> tame_program(const Header& header, uint32_t seed, int frames);
std::vector<OwnedCall> wild_program(const Header& header, uint32_t seed);
std::vector<OwnedCall> long_program(const Header& header, uint32_t seed, int frames);

// Any command or call, with values that are mostly ones which show. `below` gives a number that is less than its own.
OwnedCall any_call(const std::function<uint32_t(uint32_t)>& below, uint32_t wild_percent);

}  // namespace glidetrace::redline
