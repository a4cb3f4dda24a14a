#include <windows.h>

#include <optional>

#include "format/base/console_windows.h"
#include "format/base/standard_error.h"

namespace glidetrace {
namespace {

// A handle of our own, since Windows gives the number of one that is closed to the next file.
std::optional<HANDLE> remembered_handle;

}  // namespace

void write_standard_error(std::string_view text) {
  const HANDLE errors = remembered_handle.value_or(GetStdHandle(STD_ERROR_HANDLE));
  if (is_console(errors)) return write_to_console(errors, text);
  DWORD written = 0;
  WriteFile(errors, text.data(), static_cast<DWORD>(text.size()), &written, nullptr);
}

void remember_standard_error() {
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), GetStdHandle(STD_ERROR_HANDLE), GetCurrentProcess(), &copy, 0, FALSE,
                  DUPLICATE_SAME_ACCESS);
  remembered_handle = copy;
}

}  // namespace glidetrace
