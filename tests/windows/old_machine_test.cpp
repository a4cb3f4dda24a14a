// The 32-bit port on what real cards sit in: Windows XP, and a processor without SSE2.
#include <fmt/core.h>

#include <set>

#include "tests/end_to_end/support/recording.h"
#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using testing::HasSubstr;

class OldMachine : public Playground {
 protected:
  bool is_emulated() const override { return true; }

  Result on_pentium3(const std::string& command) const { return run_with_wine("export QEMU_CPU=pentium3; " + command); }
};

// Each as LIBRARY:FUNCTION, from a list in which a library comes before its functions.
std::set<std::string> functions_in(std::string_view list) {
  std::set<std::string> functions;
  std::string library;
  for (const std::string_view word : split(list, " \n")) {
    if (lower_case(word).ends_with(".dll")) {
      library = lower_case(word);
    } else {
      functions.insert(fmt::format("{}:{}", library, word));
    }
  }
  return functions;
}

TEST_P(OldMachine, EachFileImportsOnlyWhatWindowsXpHas) {
  const std::set<std::string> known = functions_in(ok(R"(grep -v '^#' "$SOURCE/tests/windows/windows_xp.txt")").out);
  for (const Path& file : std::filesystem::directory_iterator(built("win32"))) {
    const std::string facts = "objdump -p " + shell_word(file);
    const std::set<std::string> imported =
        functions_in(ok(facts + R"( | awk '/DLL Name/ || /^\t[0-9a-f]+\t +[0-9]+ +[^ ]+$/ { print $3 }')").out);
    EXPECT_TRUE(imported.contains("kernel32.dll:GetLastError")) << file;
    for (const std::string& function : imported)
      EXPECT_TRUE(known.contains(function) || function.starts_with("verite.dll:")) << file << " imports " << function;
    EXPECT_THAT(ok(facts).out, testing::ContainsRegex("MajorSubsystemVersion\t4")) << file;
  }
}

// QEMU's Pentium III runs most of SSE2, so this reads the code.
TEST_P(OldMachine, OnlyTheKernelThatIsChosenAtRunTimeHasMoreThanSse) {
  write_text(at("beyond_sse.awk"), R"(/>:$/ { name = $2 }
/%[xyz]mm/ && ($2 !~ /(ps|ss|ss2si|si2ssl?|ps2pi)$/ || $2 ~ /^(v|cvt(dq|pd|sd))/) || $2 ~ /^([lm]fence|movnti|fisttp)/ { print name })");
  for (const Path& file : std::filesystem::directory_iterator(built("ports/win32/with_symbols"))) {
    const std::string found =
        ok(fmt::format("objdump -d --no-show-raw-insn {} | awk -f beyond_sse.awk | uniq", shell_word(file))).out;
    const bool has_kernel = !file.stem().native().ends_with("hook") && file.stem() != "redline";
    EXPECT_EQ(found.empty(), !has_kernel) << file;
    for (const std::string_view name : split(found, "\n"))
      EXPECT_THAT(std::string(name), testing::AnyOf(HasSubstr("N_SSE4"), HasSubstr("gcc_except_table"))) << file;
  }
}

TEST_P(OldMachine, APentium3RecordsForwardsAndReplaysAsTheHostDoes) {
  for (const char* program : {"tests/title", "examples/temple"}) install(program);
  for (const char* dll : {"glide2x.dll", "glide3x.dll"}) std::filesystem::copy(built("win32") / dll, game_folder());
  for (const auto& [name, on_host, arguments] :
       {std::tuple("title", "tests/title", "2 shutdown"), {"temple", "examples/temple", "1"}}) {
    const Result port =
        on_pentium3(fmt::format("{} trace --force -o old.gtrace Mein*/{}.exe {}", tool(), name, arguments));
    const Result host =
        glidetrace(fmt::format("trace --force -o host.gtrace {} {}", shell_word(built(on_host)), arguments));
    EXPECT_EQ(port.status, 0) << port.err;
    EXPECT_EQ(port.out, host.out);
    EXPECT_THAT(glidetrace::Recording(at("old.gtrace")).header.driver, HasSubstr("x.dll"));
    EXPECT_TRUE(pictures("old.gtrace") == pictures("host.gtrace"));
  }
  EXPECT_EQ(on_pentium3(tool() + " dump-images old.gtrace -o old/").status, 0);
  EXPECT_EQ(glidetrace("diff-images old host.gtrace").status, 0);
}

INSTANTIATE_TEST_SUITE_P(Ports, OldMachine, testing::Values(Port::kWin32), port_test_name);

}  // namespace
}  // namespace glidetrace::test
