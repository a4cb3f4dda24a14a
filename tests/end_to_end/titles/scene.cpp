#include "scene.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <map>

namespace title {
namespace {

int given_number = 0;

std::map<std::string, std::function<void()>>& scenes() {
  static std::map<std::string, std::function<void()>> all;
  return all;
}

}  // namespace

Scene::Scene(const char* name, std::function<void()> play) { scenes()[name] = std::move(play); }

int number() { return given_number; }

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "title: it is not so that %s\n", what);
  _exit(1);
}

void say(const std::string& line) {
  std::puts(line.c_str());
  std::fflush(stdout);
}

uint8_t* guarded(size_t size) {
  const auto page = static_cast<size_t>(getpagesize());
  const size_t usable = (size + page - 1) / page * page;
  auto* start = static_cast<uint8_t*>(mmap(nullptr, usable + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  mprotect(start + page, usable, PROT_READ | PROT_WRITE);
  uint8_t* bytes = start + page + usable - size;
  for (size_t i = 0; i < size; ++i) bytes[i] = static_cast<uint8_t>(i * 7 + 1);
  return bytes;
}

}  // namespace title

int main(int argc, char** argv) {
  title::require(argc > 1 && title::scenes().contains(argv[1]), "the first argument names a scene");
  if (argc > 2) title::given_number = std::atoi(argv[2]);
  title::scenes()[argv[1]]();
}
