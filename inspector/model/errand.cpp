#include "inspector/model/errand.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iomanip>
#include <sstream>

#include "format/base/error.h"
#include "replayer/installation.h"

namespace glidetrace::inspector {

// Its output goes to a file: a pipe would stall a talkative title, or kill it when the window closes.
Errand::Errand(std::vector<std::string> arguments, const Path& folder) : output_(std::tmpfile(), std::fclose) {
  if (!output_) throw Error("cannot make a temporary file: {}", std::strerror(errno));
  arguments.insert(arguments.begin(), (own_library_folder() / "../../bin/glidetrace").lexically_normal());
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& each) { return each.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, fileno(output_.get()), stream);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const int error = posix_spawn(&process_, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw Error("cannot run {}: {}", arguments[0], std::strerror(error));
}

std::optional<std::string> Errand::poll() {
  constexpr off_t kTailBytes = 2000;
  constexpr size_t kMostLines = 4;
  if (process_ == 0 || waitpid(process_, nullptr, WNOHANG) == 0) return std::nullopt;
  process_ = 0;
  const int file = fileno(output_.get());
  std::string tail(kTailBytes, ' ');
  const off_t start = std::max<off_t>(lseek(file, 0, SEEK_END) - kTailBytes, 0);
  tail.resize(size_t(std::max<ssize_t>(pread(file, tail.data(), tail.size(), start), 0)));
  const std::vector<std::string_view> lines = split(tail, "\r\n");
  std::string words;
  for (std::string_view line : std::span(lines).last(std::min(lines.size(), kMostLines))) {
    constexpr std::string_view kOwnName = "glidetrace: ";
    if (line.starts_with(kOwnName)) line.remove_prefix(kOwnName.size());
    words += fmt::format("{}{}", words.empty() ? "" : " ", printable(line));
  }
  return words;
}

void Errand::stop() const {
  if (process_ != 0) kill(process_, SIGTERM);
}

std::vector<std::string> typed_arguments(const std::string& line) {
  std::istringstream in(line);
  std::vector<std::string> words;
  for (std::string word; in >> std::quoted(word, '"', '\0');) words.push_back(word);
  return words;
}

}  // namespace glidetrace::inspector
