#include <sys/stat.h>
#include <unistd.h>

#include "format/base/tool/console.h"

namespace glidetrace {

std::vector<std::string> program_arguments(std::span<char*> given_to_main) {
  return {given_to_main.begin() + 1, given_to_main.end()};
}

void use_binary_streams() {}

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

bool is_pipe(std::FILE* stream) {
  struct stat status {};
  return fstat(fileno(stream), &status) == 0 && S_ISFIFO(status.st_mode);
}

bool write_standard_output(std::string_view text) {
  return text.empty() || std::fwrite(text.data(), 1, text.size(), stdout) == text.size();
}

// A desktop keeps what its programs write.
void tell_if_unheard(std::string_view /*message*/) {}

}  // namespace glidetrace
