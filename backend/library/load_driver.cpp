#include "backend/library/load_driver.h"

#include <algorithm>
#include <bit>
#include <filesystem>

#include "format/base/error.h"

namespace glidetrace {
namespace {

bool is_this_library(const Path& path) {
  std::error_code error;
  return std::filesystem::equivalent(path, own_module_path(), error);
}

bool is_ours(SharedLibrary::Proc function) {
  return function != nullptr && path_of_module_at(std::bit_cast<uintptr_t>(function)) == own_module_path();
}

}  // namespace

SharedLibrary load_driver(const Path& path, Api api) {
  const SharedLibrary library(path);
  if (is_this_library(library.path())) {
    throw Error("the driver {} is glidetrace's own library; name the real one by its full path", to_utf8(path));
  }
  if (std::ranges::any_of(family(api).signatures, [&](const Signature* each) {
        return each != nullptr && is_ours(library.find(std::string(each->name)));
      })) {
    throw Error("the driver {} passes calls on to glidetrace's own library; record without it, and replay on it",
                to_utf8(path));
  }
  set_environment_variable(kServeVariable, to_utf8(library.path()));
  return library;
}

}  // namespace glidetrace
