#include "tests/end_to_end/support/shell.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "format/base/error.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

// Nothing of the user's: no display, and no settings.
std::vector<std::string> clean_environment(const Path& folder) {
  return {fmt::format("PATH={}{}:{}", is_under_wine() ? WINE_FOLDER ":" : "", PROGRAM_FOLDERS,
                      environment_variable("PATH").value_or("/usr/bin:/bin")),
          "HOME=" + to_utf8(folder),
          "TMPDIR=" + to_utf8(folder),
          "TERM=xterm",
          std::string("LIBRARIES=") + LIBRARY_FOLDER,
          std::string("TITLES=") + TITLE_FOLDER,
          std::string("SOURCE=") + SOURCE_FOLDER,
          "ASAN_OPTIONS=handle_segv=0:detect_leaks=0:verify_asan_link_order=0:detect_odr_violation=0"};
}

}  // namespace

bool is_under_wine() { return std::ranges::count(command_line(), "--under-wine") != 0; }

std::string read_text(const Path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

void write_text(const Path& path, std::string_view text) { std::ofstream(path, std::ios::binary) << text; }

bool eventually(const std::function<bool()>& condition, std::chrono::minutes patience) {
  const auto limit = std::chrono::steady_clock::now() + patience;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > limit) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return true;
}

Job::Job(const Path& folder, const std::string& command) {
  static int jobs = 0;
  out_ = folder / fmt::format(".out{}", ++jobs);
  err_ = folder / fmt::format(".err{}", jobs);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out_.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err_.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);

  std::vector<std::string> variables = clean_environment(folder);
  std::vector<char*> environment(variables.size() + 1);
  std::transform(variables.begin(), variables.end(), environment.begin(), [](auto& each) { return each.data(); });
  std::array<std::string, 3> words = {"sh", "-c", "ulimit -c 0; " + command};
  const std::array<char*, 4> arguments = {words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int code = posix_spawn(&pid_, "/bin/sh", &actions, &attributes, arguments.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw Error("cannot start {}", command);
}

Job::~Job() {
  if (ended_) return;
  kill(-pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
}

void Job::send(int signal) const { kill(pid_, signal); }

Result Job::wait(std::chrono::minutes patience) {
  int status = 0;
  ended_ = eventually([&] { return waitpid(pid_, &status, WNOHANG) == pid_; }, patience);
  if (!ended_) throw Error("the command does not end; it has printed: {}{}", out(), err());
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return {signal != 0 ? 128 + signal : WEXITSTATUS(status), signal, out(), err()};
}

bool Job::prints(const std::string& text) const {
  return eventually([&] { return (out() + err()).find(text) != std::string::npos; });
}

ShellTest::ShellTest() {
  std::string name = to_utf8(std::filesystem::temp_directory_path() / "glidetrace-test-XXXXXX");
  if (mkdtemp(name.data()) == nullptr) throw Error("cannot make {}", name);
  folder_ = name;
}

ShellTest::~ShellTest() {
  std::error_code error;
  std::filesystem::remove_all(folder_, error);
}

Result ShellTest::ok(const std::string& command) const {
  Result result = run(command);
  EXPECT_EQ(result.status, 0) << command << "\n" << result.err;
  return result;
}

void ShellTest::expect_refused(const std::string& command, const std::string& cause) const {
  const Result result = run(command);
  EXPECT_EQ(result.status, 2) << command;
  EXPECT_THAT(result.err, testing::MatchesRegex("glidetrace: error: [^\n]*\n")) << command;
  EXPECT_THAT(result.err, testing::HasSubstr(cause)) << command;
}

std::string ShellTest::real_driver(const std::string& library) const {
  std::filesystem::create_directory(at("real"));
  std::filesystem::copy_file(Path(LIBRARY_FOLDER) / library, at("real") / library,
                             std::filesystem::copy_options::skip_existing);
  return "--driver real/" + library;
}

}  // namespace glidetrace
