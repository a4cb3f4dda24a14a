#include "tests/windows/playground.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include "format/base/host.h"

namespace glidetrace::test {
namespace {

namespace fs = std::filesystem;

bool kernel_runs_32_bit_programs() {
  std::string program = built("ports/linux32/tests/title");
  const std::array<char*, 2> arguments = {program.data(), nullptr};
  pid_t child = 0;
  const int code = posix_spawn(&child, program.c_str(), nullptr, nullptr, arguments.data(), environ);
  if (code == 0) waitpid(child, nullptr, 0);
  return code != ENOEXEC;
}

}  // namespace

std::string name_of(Port port) { return std::array{"win32", "win64", "linux32"}[static_cast<size_t>(port)]; }

std::string shell_word(const Path& path) {
  std::string word = "'";
  for (const char letter : path.native()) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::map<std::string, std::string> files_in(const Path& folder) {
  std::map<std::string, std::string> files;
  for (const Path& file : fs::directory_iterator(folder)) files[file.filename()] = read_text(file);
  return files;
}

bool Playground::is_emulated() const {
  return GetParam() != Port::kWin64 &&
         (environment_variable("GLIDETRACE_TEST_IN_QEMU") || !kernel_runs_32_bit_programs());
}

std::string Playground::command_for(const Path& program) const {
  return (is_emulated() && GetParam() == Port::kLinux32 ? "qemu-i386 -cpu max " : "") + shell_word(install(program));
}

// Every command has to find the prefix's one server, which Debian's Wine looks for in TMPDIR. CTest keeps that up: a
// command that meets one which is just ending fails.
Job Playground::start_with_wine(const std::string& command) const {
  const std::string script = fmt::format(
      "unset TMPDIR; export PATH={}:$PATH LC_ALL=C.UTF-8 WINE={} QEMU_HELPER_32={} QEMU_HELPER_64={} WINEPREFIX={} "
      "WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml,winedbg.exe,winemenubuilder.exe=; {}",
      shell_word(built("qemu/qemu-user/usr/bin")), shell_word(is_emulated() ? WINE_IN_QEMU : WINE64),
      shell_word(built("ports/linux32/tests/qemu_helper.so")), shell_word(built("tests/qemu_helper.so")),
      shell_word(built("tests/windows/headless_prefix")), command);
  return {folder(), script};
}

Result Playground::run_with_wine(const std::string& command) const {
  return start_with_wine(command).wait(std::chrono::minutes(8));
}

Result Playground::run_with_display(const std::string& script) const {
  // xdotool's own waiting dies of any window that goes while it looks, as Wine's do while it starts.
  constexpr std::string_view kWindow = R"(window() {
  for try in $(seq 1000); do xdotool search --onlyvisible --name "$1" >/dev/null 2>&1 && break || sleep 0.1; done
  xdotool search --onlyvisible --name "$@"
}
)";
  write_text(at("on_display"), std::string(kWindow) + script);
  return run_with_wine(fmt::format(
      "WINEPREFIX={1}; {0} -k; {0} -w; xvfb-run -a -s '-screen 0 800x600x24 -noreset' sh on_display; status=$?; {0} "
      "-k; exit $status",
      shell_word(WINESERVER), shell_word(built("tests/windows/display_prefix"))));
}

Result Playground::glidetrace(const std::string& arguments) const { return run_with_wine("glidetrace " + arguments); }

std::map<std::string, std::string> Playground::pictures(const Path& trace) const {
  fs::remove_all(at("pictures"));
  const Result replay = glidetrace("dump-images -o pictures/ " + shell_word(trace));
  EXPECT_EQ(replay.status, 0) << replay.err;
  return files_in(at("pictures"));
}

Path Playground::install(const Path& program) const {
  Path source = built("ports") / name_of(GetParam()) / program;
  if (GetParam() != Port::kLinux32) source += ".exe";
  fs::copy(source, game_folder(), fs::copy_options::skip_existing);
  return game_folder() / source.filename();
}

}  // namespace glidetrace::test
