// glidetrace.exe prints and writes what glidetrace does, byte for byte, under names that no code page holds.
#include <fmt/core.h>

#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using Parity = Playground;

// A is a trace, B the same without fog, and M one that is cut off. C is a trace of the program P, and Q a folder of
// traces. Every other capital letter is a name to write to.
constexpr std::string_view kLines = R"(
info A; info A --json; dump A --frames 1; dump A --json --frames 1; dump A --grep 'gr(Tex|Fog)[A-Z][a-z]+' --color always
dump C --callers --symbols P; dump-images A -o D/; dump-images A --frames 1 -o -; state A --frame 1
state A --frame 1 --json; history A --frame 1 --pixel 320,400; history A --frame 1 --pixel 320,400 --json
view A --frame 1 -o E.png; textures A --frame 1; textures A --frame 1 --json; lint A; lint A --json; stats A
stats A --json; export A --textures F/; export A --frame 1 --gltf G.glb; export A --frame 1 --c H.c; diff A B
diff A B --json; diff-images A B --json; diff-images D A; bisect A B; bisect A B --json; trim A --frames 1 -o I.gtrace
minimize A --frame 1 --pixel 320,400 -o J.gtrace; edit A --textures F --without 300-310 -o K.gtrace
sed A -e s/GR_CMP_LESS/GR_CMP_ALWAYS/ -o L.gtrace; repair M -o N.gtrace; check Q --update; check Q --json; --generate man
)";

// The same letters stand for the names, and then letters of three scripts go in front of each.
std::string with_odd_names(std::string_view line) {
  std::string result;
  for (const std::string_view word : split(line, " ")) {
    const bool is_name = std::isupper(word[0]) != 0;
    result += fmt::format(" {}{}", is_name ? "äЖ游" : "", word);
  }
  return result;
}

TEST_P(Parity, EveryCommandGivesTheSameTextAndFiles) {
  ok(fmt::format(R"(mkdir linux && cd linux && glidetrace trace -o {0}A -- temple 2 && head -c -40 {0}A >{0}M &&
glidetrace sed {0}A -e s/GR_FOG_WITH_TABLE_ON_Q/GR_FOG_DISABLE/ -o {0}B && mkdir {0}Q && cp {0}A {0}Q/{0}.gtrace &&
cp "$TITLES/callers" {0}P && glidetrace trace -o {0}C -- ./{0}P && cp -r ../linux ../windows)",
                 "äЖ游"));
  std::string script;
  for (const std::string_view line : split(kLines, ";\n"))
    script += fmt::format("\"$@\"{} >out{} 2>&1; echo $? >>statuses\n", with_odd_names(line), script.size());
  // The two have different versions of zstd, so traces are compared by their calls.
  script += R"(sed -i 's/[0-9.]* [KM]iB\|[0-9]* bytes//; /"seconds"/d' $(grep -l '^glidetrace: wrote\|"seconds"' out*)
for trace in *.gtrace; do glidetrace dump --json $trace >$trace.json && rm $trace; done)";
  write_text(at("script"), script);
  ok("cd linux && sh ../script glidetrace");
  run_with_wine("cd windows && sh ../script " + tool());
  EXPECT_THAT(read_text(at("linux/statuses")), testing::Not(testing::HasSubstr("2")));
  EXPECT_EQ(run("diff -r windows linux | head -c 6000").out, "");
}

// Wine complains or crashes if a process ends while a thread is starting, and a pool's cannot be waited for.
TEST_P(Parity, NothingIsLeftToTheSystemsThreadPool) {
  const std::string imports = ok(fmt::format("objdump -p {}/*.exe", shell_word(built(name_of(GetParam()))))).out;
  ASSERT_NE(imports.find("CreateEventW"), std::string::npos);
  for (const char* function : {"RegisterWaitForSingleObject", "QueueUserWorkItem", "TimerQueue", "Threadpool"})
    EXPECT_EQ(imports.find(function), std::string::npos) << function;
}

INSTANTIATE_TEST_SUITE_P(Ports, Parity, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
