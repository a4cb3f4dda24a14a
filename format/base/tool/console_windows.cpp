#include <fcntl.h>
#include <io.h>

#include <bit>
#include <utility>

#include "format/base/console_windows.h"
#include "format/base/host.h"
#include "format/base/text.h"
#include "format/base/tool/console.h"

namespace glidetrace {
namespace {

HANDLE handle_of(std::FILE* stream) { return std::bit_cast<HANDLE>(_get_osfhandle(_fileno(stream))); }

WORD attributes_after(uint64_t code, WORD now, WORD plain) {
  constexpr WORD kHue = FOREGROUND_RED | FOREGROUND_GREEN | FOREGROUND_BLUE;
  constexpr uint64_t kBold = 1, kDim = 2, kBlack = 30, kWhite = 37;
  if (code == kBold) return now | FOREGROUND_INTENSITY;
  if (code == kDim) return (now & ~kHue) | FOREGROUND_INTENSITY;  // grey
  if (code < kBlack || code > kWhite) return plain;
  const uint64_t hue = code - kBlack;
  return (now & ~kHue) | (hue & 1 ? FOREGROUND_RED : 0) | (hue & 2 ? FOREGROUND_GREEN : 0) |
         (hue & 4 ? FOREGROUND_BLUE : 0);
}

// Consoles before those of Windows 10 know no escape codes, and this way serves them all.
void write_in_colour(HANDLE console, std::string_view text) {
  static const WORD plain = [&] {
    CONSOLE_SCREEN_BUFFER_INFO facts{};
    GetConsoleScreenBufferInfo(console, &facts);
    return facts.wAttributes;
  }();
  static WORD attributes = plain;
  WORD shown = plain;
  while (!text.empty()) {
    const size_t start = std::min(text.find("\x1b["), text.size()), end = text.find('m', start);
    if (start > 0 && std::exchange(shown, attributes) != attributes) SetConsoleTextAttribute(console, attributes);
    write_to_console(console, text.substr(0, start));
    if (end == std::string_view::npos) break;
    attributes = attributes_after(parse_number(text.substr(start + 2, end - start - 2)).value_or(0), attributes, plain);
    text.remove_prefix(end + 1);
  }
  if (shown != plain) SetConsoleTextAttribute(console, plain);
}

}  // namespace

std::vector<std::string> program_arguments(std::span<char*> /*given_to_main*/) {
  const std::vector<std::string> words = command_line();
  return {words.begin() + 1, words.end()};
}

void use_binary_streams() {
  for (std::FILE* stream : {stdin, stdout}) {
    if (!is_terminal(stream)) _setmode(_fileno(stream), _O_BINARY);
  }
  constexpr size_t kBufferBytes = 65536;
  if (!is_terminal(stdout)) std::setvbuf(stdout, nullptr, _IOFBF, kBufferBytes);
}

// Not _isatty(), which takes NUL for one.
bool is_terminal(std::FILE* stream) { return is_console(handle_of(stream)); }

bool is_pipe(std::FILE* stream) { return GetFileType(handle_of(stream)) == FILE_TYPE_PIPE; }

bool write_standard_output(std::string_view text) {
  static const bool goes_to_console = is_terminal(stdout);
  if (goes_to_console) {
    write_in_colour(handle_of(stdout), text);
    return true;
  }
  if (text.empty() || std::fwrite(text.data(), 1, text.size(), stdout) == text.size()) return true;
  constexpr UINT kAsAfterSigpipe = 141;
  if (is_pipe(stdout)) TerminateProcess(GetCurrentProcess(), kAsAfterSigpipe);
  return false;
}

void tell_if_unheard(std::string_view message) {
  const HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  const DWORD type = GetFileType(errors);
  if (type == FILE_TYPE_DISK || type == FILE_TYPE_PIPE || is_console(errors)) return;
  MessageBoxW(nullptr, widen(printable(message)).c_str(), L"glidetrace cannot start", MB_OK | MB_ICONERROR);
}

}  // namespace glidetrace
