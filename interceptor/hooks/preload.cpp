// Named by LD_PRELOAD, this stands in for each way to start a program, so that no launcher leaves us behind. The C
// library's own calls among these functions do not come here, so each has to be covered.
#include <alloca.h>
#include <dlfcn.h>
#include <pthread.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "interceptor/hooks/child_environment.h"

namespace glidetrace::hooks {
namespace {

struct Originals {
  decltype(&::execve) execve;
  decltype(&::execvpe) execvpe;
  decltype(&::fexecve) fexecve;
  decltype(&::execveat) execveat;
  decltype(&::posix_spawn) posix_spawn;
  decltype(&::posix_spawnp) posix_spawnp;
  decltype(&::system) system;
  decltype(&::popen) popen;
} original;

// Another library's constructor may start a program before ours has run.
[[gnu::constructor]] void prepare() {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, [] {
    remember_our_variables();
#define FIND(name) .name = reinterpret_cast<decltype(&::name)>(dlsym(RTLD_NEXT, #name))
    original = {FIND(execve),      FIND(execvpe),      FIND(fexecve), FIND(execveat),
                FIND(posix_spawn), FIND(posix_spawnp), FIND(system),  FIND(popen)};
  });
}

template <class Start>
auto with_our_variables(char* const* given, Start start) {
  prepare();
  const ChildEnvironment environment(given);
  auto* entries = static_cast<char**>(alloca(environment.entries_needed() * sizeof(char*)));
  auto* text = static_cast<char*>(alloca(environment.text_needed()));
  return start(environment.write(entries, text));
}

// For the execl family. `start` may take what follows the null from `rest`.
template <class Start>
int with_argument_array(const char* first, va_list& rest, Start start) {
  size_t count = 1;
  va_list counted;
  va_copy(counted, rest);
  for (const char* each = first; each != nullptr; each = va_arg(counted, const char*)) ++count;
  va_end(counted);
  auto* arguments = static_cast<char**>(alloca(count * sizeof(char*)));
  arguments[0] = const_cast<char*>(first);
  for (size_t i = 1; i < count; ++i) arguments[i] = va_arg(rest, char*);
  return start(arguments);
}

bool is_in_own_environment(const char* entry) {
  for (char** each = environ; each != nullptr && *each != nullptr; ++each) {
    if (*each == entry || std::strcmp(*each, entry) == 0) return true;
  }
  return false;
}

void print_shell_word(FILE* script, std::string_view word) {
  std::fputs(" '", script);
  for (const char letter : word) letter == '\'' ? std::fputs("'\\''", script) : std::fputc(letter, script);
  std::fputc('\'', script);
}

// system and popen take no environment, and the process's own is not ours to change, so their shell starts another
// with what is missing. Null if nothing is; the caller frees it.
char* command_with_our_variables(const char* command) {
  return with_our_variables(environ, [&](char** entries) -> char* {
    char** end = entries;
    while (*end != nullptr) ++end;
    end = std::remove_if(entries, end, is_in_own_environment);
    char* text = nullptr;
    size_t size = 0;
    FILE* script = command == nullptr || entries == end ? nullptr : open_memstream(&text, &size);
    if (script == nullptr) return nullptr;
    std::fputs("export", script);
    for (const char* entry : std::span(entries, end)) print_shell_word(script, entry);
    std::fputs("; exec /bin/sh -c", script);
    print_shell_word(script, command);
    std::fputs(" sh", script);
    std::fclose(script);
    return text;
  });
}

template <class Run>
auto run_in_shell(const char* command, Run run) {
  char* longer = command_with_our_variables(command);
  const auto result = run(longer != nullptr ? longer : command);
  std::free(longer);
  return result;
}

int start_path(const char* path, char* const* arguments, char* const* given) {
  return with_our_variables(given, [&](char** entries) { return original.execve(path, arguments, entries); });
}

int start_searched(const char* name, char* const* arguments, char* const* given) {
  return with_our_variables(given, [&](char** entries) { return original.execvpe(name, arguments, entries); });
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

int execve(const char* path, char* const* arguments, char* const* given) noexcept {
  return start_path(path, arguments, given);
}

int execv(const char* path, char* const* arguments) noexcept { return start_path(path, arguments, environ); }

int execvpe(const char* name, char* const* arguments, char* const* given) noexcept {
  return start_searched(name, arguments, given);
}

int execvp(const char* name, char* const* arguments) noexcept { return start_searched(name, arguments, environ); }

int execl(const char* path, const char* first, ...) noexcept {
  va_list rest;
  va_start(rest, first);
  const int result = with_argument_array(first, rest, [&](char** all) { return start_path(path, all, environ); });
  va_end(rest);
  return result;
}

int execle(const char* path, const char* first, ...) noexcept {
  va_list rest;
  va_start(rest, first);
  const int result =
      with_argument_array(first, rest, [&](char** all) { return start_path(path, all, va_arg(rest, char* const*)); });
  va_end(rest);
  return result;
}

int execlp(const char* name, const char* first, ...) noexcept {
  va_list rest;
  va_start(rest, first);
  const int result = with_argument_array(first, rest, [&](char** all) { return start_searched(name, all, environ); });
  va_end(rest);
  return result;
}

int fexecve(int file, char* const* arguments, char* const* given) noexcept {
  return with_our_variables(given, [&](char** entries) { return original.fexecve(file, arguments, entries); });
}

int execveat(int folder, const char* path, char* const* arguments, char* const* given, int flags) noexcept {
  return with_our_variables(given,
                            [&](char** entries) { return original.execveat(folder, path, arguments, entries, flags); });
}

int posix_spawn(pid_t* child, const char* path, const posix_spawn_file_actions_t* actions,
                const posix_spawnattr_t* attributes, char* const* arguments, char* const* given) {
  return with_our_variables(given, [&](char** entries) {
    return original.posix_spawn(child, path, actions, attributes, arguments, entries);
  });
}

int posix_spawnp(pid_t* child, const char* name, const posix_spawn_file_actions_t* actions,
                 const posix_spawnattr_t* attributes, char* const* arguments, char* const* given) {
  return with_our_variables(given, [&](char** entries) {
    return original.posix_spawnp(child, name, actions, attributes, arguments, entries);
  });
}

int system(const char* command) {
  return run_in_shell(command, [](const char* text) { return original.system(text); });
}

FILE* popen(const char* command, const char* mode) {
  return run_in_shell(command, [&](const char* text) { return original.popen(text, mode); });
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::hooks
