// A folder in which to run the programs of one port, and the tools to look at what they leave.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "tests/end_to_end/support/shell.h"

namespace glidetrace::test {

enum class Port : uint8_t { kWin32, kWin64, kLinux32 };

// As its folders in the build have it.
std::string name_of(Port port);
inline std::string port_test_name(const testing::TestParamInfo<Port>& info) { return name_of(info.param); }

inline Path built(const Path& name) { return BUILD_FOLDER / name; }
std::string shell_word(const Path& path);
// The content of each file, by its name.
std::map<std::string, std::string> files_in(const Path& folder);

class Playground : public ShellTest, public testing::WithParamInterface<Port> {
 protected:
  Playground() { std::filesystem::create_directory(game_folder()); }

  // Whether the port is a 32-bit one and this kernel runs no such programs, so that QEMU has to.
  // GLIDETRACE_TEST_IN_QEMU makes it so on any kernel.
  virtual bool is_emulated() const;

  // With Wine set up as $WINE.
  Result run_with_wine(const std::string& command) const;
  Job start_with_wine(const std::string& command) const;
  Result glidetrace(const std::string& arguments) const;
  // The words that start the port's own glidetrace.exe.
  static std::string tool() { return R"("$WINE" )" + shell_word(built(name_of(GetParam())) / "glidetrace.exe"); }
  // The port's own library for this version of Glide.
  static Path dll(int version) { return built(name_of(GetParam())) / ("glide" + std::to_string(version) + "x.dll"); }
  // Wine keeps the display that it started with, so this starts one of its own. In the script, `window NAME COMMAND...`
  // waits for a window and gives it to xdotool.
  Result run_with_display(const std::string& script) const;
  // What each frame of a trace replays to.
  std::map<std::string, std::string> pictures(const Path& trace) const;

  // Copies a program of the port, named as in a build folder, to game_folder().
  Path install(const Path& program) const;
  // Installs it, and gives the words that start it after `glidetrace trace`.
  std::string command_for(const Path& program) const;
  // Its name has spaces, and letters that no one code page holds.
  Path game_folder() const { return at("Mein Spiel äЖ游"); }
};

}  // namespace glidetrace::test
