// The functions of side_exports.def. They start no session, so a program that calls nothing else leaves no trace.
#include <fmt/core.h>

#include "format/base/float_mode.h"
#include "format/base/host.h"
#include "format/glide/abi.h"
#include "interceptor/process.h"
#include "interceptor/settings.h"

namespace glidetrace {
namespace {

constexpr Slot kFailure = 0;
constexpr Slot kNoPermissionForPorts = 20;  // PCI_ERR_NO_IO_PERM
constexpr const char* kNoAccessText = "glidetrace gives no access to the PCI bus.\n";

// Null if there is no driver, or it lacks the function. What is wrong with a driver is for the session to say.
SharedLibrary::Proc find_in_driver(std::string_view name, size_t parameters) noexcept {
  const DefaultFloatMode float_mode;
  try {
    const std::optional<Path> path = load_settings(start_folder()).driver;
    if (!path) return nullptr;
    const SharedLibrary driver(*path);
    std::error_code error;
    if (std::filesystem::equivalent(driver.path(), own_module_path(), error)) return nullptr;
    const SharedLibrary::Proc decorated = driver.find(fmt::format("_{}@{}", name, 4 * parameters));
    return decorated != nullptr ? decorated : driver.find(std::string(name));
  } catch (const std::exception&) {
    return nullptr;
  }
}

// `Site` differs for each export, which so has a `proc` of its own.
template <class Site, class... Words>
Slot forward_or_answer(Site /*site*/, std::string_view name, Slot answer, Words... words) {
  static const auto proc = reinterpret_cast<Slot(GLIDE_CALL*)(Words...)>(find_in_driver(name, sizeof...(words)));
  return proc != nullptr ? proc(words...) : answer;
}

}  // namespace

#define SIDE_DECLARE(type, name) Slot name
#define SIDE_PASS(type, name) name
#define SIDE_DEFINE(symbol, name, answer, ...)                                                             \
  Slot GLIDE_CALL symbol(GLIDETRACE_EACH(SIDE_DECLARE, __VA_ARGS__)) {                                     \
    return forward_or_answer([] {}, #name, answer __VA_OPT__(, ) GLIDETRACE_EACH(SIDE_PASS, __VA_ARGS__)); \
  }

#ifdef _WIN32  // The .def file exports them.
#define HARDWARE(name, ...) extern "C" SIDE_DEFINE(name, name, __VA_ARGS__)
#define WRAPPER HARDWARE
#define OTHER_FORM(name, ...) extern "C" SIDE_DEFINE(name##_other_form, name, __VA_ARGS__)
#else  // The hooks put all of a wrapper's own exports behind ours.
#define HARDWARE(name, ...) extern "C" [[gnu::visibility("default")]] SIDE_DEFINE(name, name, __VA_ARGS__)
#define WRAPPER(...)
#define OTHER_FORM(...)
#endif
#if GLIDETRACE_API == 2
#define GLIDE2 HARDWARE
#else
#define GLIDE2(...)
#endif
#include "interceptor/glide/side_exports.def"
#undef HARDWARE
#undef GLIDE2
#undef WRAPPER
#undef OTHER_FORM

}  // namespace glidetrace
