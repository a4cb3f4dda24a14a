// Standard error, without the C library's stream, whose buffer, orientation and flags are the title's.
#pragma once

#include <string_view>

namespace glidetrace {

// Failures are not reported, and raise no signal.
void write_standard_error(std::string_view text);

// For a library as it is loaded. A title may close standard error and open a file of its own in its place, so from
// now on nothing is written unless it is still what it is now.
void remember_standard_error();

#ifndef _WIN32
// Lets a library that is loaded late in a child tell whether the title has done that already.
void name_standard_error_to_children();
#endif

}  // namespace glidetrace
