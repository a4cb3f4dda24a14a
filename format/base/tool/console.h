// The arguments and standard streams of glidetrace's own programs.
#pragma once

#include <cstdio>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace glidetrace {

// Those after the program's own name, in UTF-8. Windows gives main() only the letters of its code page.
std::vector<std::string> program_arguments(std::span<char*> given_to_main);

// For the start of main(): bytes then go in and out as they are.
void use_binary_streams();

bool is_terminal(std::FILE* stream);
// What reads it may be a pager, which needs the terminal.
bool is_pipe(std::FILE* stream);

// Bytes, or for a terminal UTF-8 with the escape codes of colours. If nobody reads the pipe, the process ends without a
// word. Otherwise false, with errno set, if it fails.
bool write_standard_output(std::string_view text);

// For a program that may have been started with a click: if it has no standard error, shows this in a box.
void tell_if_unheard(std::string_view message);

}  // namespace glidetrace
