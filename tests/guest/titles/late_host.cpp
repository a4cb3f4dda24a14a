// Has a file of its own in place of standard error before it loads Glide.
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include "tests/end_to_end/titles/scene.h"

namespace title {
namespace {

const Scene kLoadsLate("loads_late", [] {
  close(STDERR_FILENO);
  require(write(open("saves/save", O_WRONLY | O_CREAT, 0600), "mine", 4) == 4, "a save is written");
  auto* library = dlopen("libglide3x.so", RTLD_NOW);
  require(library != nullptr, "Glide loads");
  reinterpret_cast<void (*)()>(dlsym(library, "grGlideInit"))();
});

}  // namespace
}  // namespace title
