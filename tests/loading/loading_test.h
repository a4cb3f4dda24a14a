#pragma once

#include <fmt/format.h>

#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {

// If so, only programs that have the same sanitisers can load our libraries.
constexpr bool kIsSanitized = !std::string_view(SANITIZERS).empty();

class LoadingTest : public ShellTest {
 protected:
  // Compiles one of programs/.
  void compile(std::string_view source, std::string_view output, std::string_view options = "") const {
    ok(fmt::format("mkdir -p \"$(dirname '{0}')\" && {1} {2}{3} \"$SOURCE/tests/loading/programs/{4}\" -o '{0}' {5}",
                   output, C_COMPILER, kIsSanitized ? "-fsanitize=" : "", SANITIZERS, source, options));
  }

  // A Glide that is not ours, with the name of its file as its soname.
  void make_wrapper(const std::string& path, std::string_view options = "") const {
    compile("wrapper.c", path, fmt::format("-shared -fPIC -Wl,-soname,{} {}", Path(path).filename().native(), options));
  }

  // ./game, linked to a wrapper in lib/ that it finds by itself.
  void make_game(const std::string& library = "libglide3.so.3", std::string_view options = "") const {
    make_wrapper("lib/" + library);
    compile("game.c", "game", fmt::format("lib/{} -Wl,-rpath,'$ORIGIN/lib' {}", library, options));
  }

  void write_script(std::string_view lines) const {
    write_text(at("start"), fmt::format("#!/bin/sh\n{}\n", lines));
    ok("chmod +x start");
  }

  Result trace(std::string_view command, std::string_view options = "") const {
    return ok(fmt::format("glidetrace trace -o t.gtrace {} -- {}", options, command));
  }

  // The trace is then removed, to make way for the next.
  void expect_the_game(const std::string& name = "t.gtrace", std::optional<Api> api = std::nullopt) const {
    ASSERT_TRUE(exists(name));
    const Recording recording(at(name));
    ASSERT_EQ(recording.frames.size(), 2);
    EXPECT_EQ(recording.last_pixel(5, 5), kRed565);
    EXPECT_EQ(recording.ending.kind, Ending::Kind::kComplete);
    EXPECT_EQ(recording.header.api, api.value_or(recording.header.api));
    std::filesystem::remove(at(name));
  }
};

}  // namespace glidetrace
