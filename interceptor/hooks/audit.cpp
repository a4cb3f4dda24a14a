// The loader's auditor, named by LD_AUDIT. It is asked about every library before the search paths are, and so puts
// ours in the place of any Glide or IRIS GL, whether that is linked or opened, and by whatever path. See rtld-audit(7).
#include <dlfcn.h>
#include <link.h>
#include <sys/stat.h>

#include <bit>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "format/base/host_hooks.h"
#include "interceptor/hooks/elf_file.h"
#include "interceptor/hooks/library_names.h"
#include "interceptor/hooks/loaded_object.h"
#include "interceptor/hooks/static_tls.h"

namespace glidetrace::hooks {
namespace {

using PathText = std::array<char, PATH_MAX>;

struct Replacement {
  std::string_view name_in_front;
  PathText library{};
  PathText front{};
};
std::array<Replacement, 4> replacements{{{"glidetrace-glide2.so"},
                                         {"glidetrace-glide3.so"},
                                         {"glidetrace-glide211.so"},
                                         {"glidetrace-iris.so"}}};  // by Library

constexpr std::string_view kDriverNameInFront = "glidetrace-driver.so";
struct Driver {
  PathText path{};  // empty if there is none
  dev_t device = 0;
  ino_t inode = 0;
} driver;

char* const* program_arguments = nullptr;
bool is_starting = true;

template <class... Args>
bool print_path(PathText& path, const char* format, Args... args) {
  return static_cast<size_t>(std::snprintf(path.data(), path.size(), format, args...)) < path.size();
}

PathText parent_of(PathText path) {
  if (char* slash = std::strrchr(path.data(), '/')) *slash = 0;
  return path;
}

bool find_replacements() {
  Dl_info self{};
  PathText own_file{};
  if (dladdr(&driver, &self) == 0 || realpath(self.dli_fname, own_file.data()) == nullptr) return false;
  const PathText hooks = parent_of(own_file);
  const PathText libraries = parent_of(parent_of(hooks));
  auto& [glide2, glide3, glide211, iris] = replacements;
  return print_path(glide2.library, "%s/libglide.so.2", libraries.data()) &&
         print_path(glide3.library, "%s/libglide3.so.3", libraries.data()) &&
         print_path(glide211.library, "%s/libglide.so.1", libraries.data()) &&
         print_path(iris.library, "%s/libgl.so", libraries.data()) &&
         print_path(iris.front, "%s/front_iris.so", hooks.data()) &&
         print_path(glide211.front, "%s/front211.so", hooks.data()) &&
         print_path(glide2.front, "%s/front2.so", hooks.data()) &&
         print_path(glide3.front, "%s/front3.so", hooks.data());
}

void find_driver() {
  const char* named = std::getenv("GLIDETRACE_DRIVER");
  struct stat status {};
  if (named == nullptr || *named != '/' || stat(named, &status) != 0) return;
  const char* name = std::strrchr(named, '/') + 1;
  Driver found{.device = status.st_dev, .inode = status.st_ino};
  if (print_path(found.path, "%.*s%s%s", static_cast<int>(name - 1 - named), named, kThisVeryFile.data(), name))
    driver = found;
}

bool is_the_drivers_file(const char* path) {
  struct stat status {};
  return driver.path[0] != 0 && std::strchr(path, '/') != nullptr && stat(path, &status) == 0 &&
         status.st_dev == driver.device && status.st_ino == driver.inode;
}

// Nothing if it has none of the functions that tell.
std::optional<Library> library_by_exports(const ElfFile& file) {
  if (file.exports("grVertexLayout")) return Library::kGlide3;
  if (file.exports("grSstOpen") && !file.exports("grSstWinOpen")) return Library::kGlide211;
  if (file.exports("grHints")) return Library::kGlide2;
  if (file.exports("winopen")) return Library::kIris;
  return std::nullopt;
}

// The file that is named as the driver is replaced whatever its name.
std::optional<Library> library_asked_for(const char* path) {
  if (const std::optional<Library> library = library_by_name(path)) return library;
  return is_the_drivers_file(path) ? library_by_exports(ElfFile(path)) : std::nullopt;
}

// A Glide 2 can drive a title of Glide 2.11.
Library api_of(Library library) { return library == Library::kGlide211 ? Library::kGlide2 : library; }

const char* replacement_for(Library library) {
  const Replacement& replacement = replacements[static_cast<size_t>(library)];
  const ElfFile file(driver.path.data());
  const bool driver_fits = file.is_loadable() && api_of(library_by_exports(file).value_or(library)) == api_of(library);
  return driver_fits ? replacement.front.data() : replacement.library.data();
}

// The loader makes an object's cookie the address of its link map.
const link_map& object_of(const uintptr_t* cookie) { return *std::bit_cast<const link_map*>(*cookie); }

bool is_ours(const link_map& object) {
  return std::any_of(replacements.begin(), replacements.end(),
                     [&](const Replacement& each) { return std::strcmp(object.l_name, each.library.data()) == 0; });
}

bool asks_for_this_very_file(std::string_view path) { return path.find(kThisVeryFile) != std::string_view::npos; }
bool is_driver(const link_map& object) { return asks_for_this_very_file(object.l_name); }

const char* search(const char* name, const link_map& asker, unsigned stage) {
  if (is_ours(asker) || is_driver(asker) || asks_for_this_very_file(name)) return name;
  if (name == kDriverNameInFront) return driver.path.data();
  for (const Replacement& each : replacements) {
    if (name == each.name_in_front) return each.library.data();
  }
  // At later stages the name is a file that the search has come to, which only the driver's own can make one to
  // replace.
  if (stage != LA_SER_ORIG && !is_the_drivers_file(name)) return name;
  const std::optional<Library> library = library_asked_for(name);
  return library ? replacement_for(*library) : name;
}

// A driver's calls of its own exports are not the title's, though ours come first in the loader's order.
uintptr_t bind(uintptr_t found, const link_map& caller, const link_map& owner, unsigned flags, const char* name) {
  const uintptr_t own =
      (flags & LA_SYMB_DLSYM) == 0 && is_driver(caller) && is_ours(owner) ? own_definition(caller, name) : 0;
  return own != 0 ? own : found;
}

[[gnu::constructor]] void note_arguments(int /*count*/, char** arguments) { program_arguments = arguments; }

}  // namespace

#pragma GCC visibility push(default)

extern "C" unsigned la_version(unsigned version) {
  if (!find_replacements()) return 0;
  find_driver();
  return std::min<unsigned>(version, LAV_CURRENT);
}

extern "C" char* la_objsearch(const char* name, uintptr_t* asker, unsigned stage) {
  return const_cast<char*>(search(name, object_of(asker), stage));
}

extern "C" unsigned la_objopen(link_map* object, Lmid_t /*name_space*/, uintptr_t* /*cookie*/) {
  if (is_starting) make_room_for_static_tls(*object, program_arguments);
  // The loader would answer a request for that name with the driver, and not ask us.
  if (is_driver(*object)) forget_soname(*object);
  return is_ours(*object) ? LA_FLG_BINDTO : is_driver(*object) ? LA_FLG_BINDFROM : 0;
}

// The first time that the list of libraries is whole is before any of their constructors.
extern "C" void la_activity(uintptr_t* /*cookie*/, unsigned state) {
  if (state == LA_ACT_CONSISTENT) is_starting = false;
}

#if __ELF_NATIVE_CLASS == 32
#define LA_SYMBIND la_symbind32
#else
#define LA_SYMBIND la_symbind64
#endif
extern "C" uintptr_t LA_SYMBIND(ElfW(Sym) * symbol, unsigned /*number*/, uintptr_t* caller, uintptr_t* owner,
                                unsigned* flags, const char* name) {
  return bind(symbol->st_value, object_of(caller), object_of(owner), *flags, name);
}

#pragma GCC visibility pop

}  // namespace glidetrace::hooks
