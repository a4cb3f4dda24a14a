// What the ports' libraries export and import. Nothing is run.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "format/api/api.h"
#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using testing::HasSubstr;
using testing::IsSubsetOf;
using testing::IsSupersetOf;
using Names = std::set<std::string>;

class PortLibraries : public Playground {
 protected:
  static bool is_dll() { return GetParam() != Port::kLinux32; }

  static Path library(Api api) {
    if (is_dll()) return built(name_of(GetParam())) / (api == Api::kGlide2 ? "glide2x.dll" : "glide3x.dll");
    return built("lib/glidetrace/i386") / (api == Api::kGlide2 ? "libglide.so.2" : "libglide3.so.3");
  }

  // The last word of each line that a tool prints of a file.
  Names listed(std::string_view tool, const Path& file, std::string_view filter) const {
    const Result listing = run(fmt::format("{} {} | {}", tool, shell_word(file), filter));
    Names names;
    for (const std::string_view line : split(listing.out, "\n")) names.emplace(split(line, " \t").back());
    return names;
  }

  Names exports(Api api) const {
    return is_dll() ? listed("objdump -p", library(api), R"(sed -n '/Name Pointer. Table$/,/^$/p' | grep '^\s')")
                    : listed("nm -D --defined-only", library(api), "cat");
  }
};

TEST_P(PortLibraries, ExportTheApiAndNothingElse) {
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    Names expected;
    for (const Signature* each : signatures(api)) {
      if (each == nullptr || each->where == Where::kInternal || each->where == Where::kExtension) continue;
      if (is_dll()) expected.insert(fmt::format("_{}@{}", each->name, 4 * each->parameters.size()));
      if (GetParam() != Port::kWin32) expected.emplace(each->name);
    }
    EXPECT_EQ(exports(api), expected) << api_name(api);
  }
}

TEST_P(PortLibraries, NeedOnlyWhatComesWithTheSystem) {
  const Names system =
      is_dll() ? Names{"ADVAPI32.dll", "GDI32.dll", "KERNEL32.dll", "SHELL32.dll", "USER32.dll", "msvcrt.dll"}
               : Names{"ld-linux.so.2", "libc.so.6", "libm.so.6"};
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    const Names needed = listed("objdump -p", library(api), "grep -E 'DLL Name:|NEEDED'");
    EXPECT_FALSE(needed.empty());
    EXPECT_THAT(needed, IsSubsetOf(system));
  }
}

INSTANTIATE_TEST_SUITE_P(Ports, PortLibraries, testing::Values(Port::kWin32, Port::kWin64, Port::kLinux32),
                         port_test_name);

using Dlls = PortLibraries;

TEST_P(Dlls, DecorateNamesByTheArgumentsOfTheirOwnVersion) {
  EXPECT_THAT(exports(Api::kGlide2), IsSupersetOf({"_grDrawTriangle@12", "_grLfbWriteRegion@32", "_grSstWinClose@0",
                                                   "_grTexDownloadTable@12", "_ConvertAndDownloadRle@64"}));
  EXPECT_THAT(exports(Api::kGlide3), IsSupersetOf({"_grDrawTriangle@12", "_grLfbWriteRegion@36", "_grSstWinClose@4",
                                                   "_grTexDownloadTable@8"}));
}

TEST_P(Dlls, AreStripped) {
  for (const Api api : {Api::kGlide2, Api::kGlide3})
    EXPECT_THAT(run("objdump -t " + shell_word(library(api))).out, HasSubstr("no symbols"));
}

TEST_P(Dlls, HaveWhatALinkedProgramImports) {
  const Names imported = listed("objdump -p", install("examples/temple"),
                                R"(sed -n '/DLL Name: glide3x.dll/,/^$/p' | grep -oE '\b_?g[ru][A-Z]\S*')");
  EXPECT_GT(imported.size(), 10U);
  EXPECT_THAT(imported, IsSubsetOf(exports(Api::kGlide3)));
}

INSTANTIATE_TEST_SUITE_P(Ports, Dlls, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

}  // namespace
}  // namespace glidetrace::test
