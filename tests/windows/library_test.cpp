// What the ports' libraries export and import.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "format/glide/functions.h"
#include "format/redline/types.h"
#include "tests/windows/playground.h"

namespace glidetrace::test {
namespace {

using testing::HasSubstr;
using testing::IsSubsetOf;
using testing::IsSupersetOf;
using Names = std::set<std::string>;

// By 3dfx's fxpci.h, and OpenGLide's and qemu-3dfx's declarations.
constexpr std::string_view kHardwareExports =
    "pciClose@0 pciDeviceExists@4 pciFindCard@12 pciFindCardMulti@16 pciFindFreeMTRR@4 pciFindMTRRMatch@16 "
    "pciGetConfigData@20 pciGetErrorCode@0 pciGetErrorString@0 pciLinearRangeSetPermission@12 pciMapCard@20 "
    "pciMapCardMulti@24 pciMapPhysicalDeviceToLinear@16 pciMapPhysicalToLinear@12 pciOpen@0 pciOpenEx@4 "
    "pciOutputDebugString@4 pciSetConfigData@20 pciSetMTRR@16 pciSetMTRRAmdK6@16 pciSetPassThroughBase@8 "
    "pciUnmapPhysical@8 pioInByte@4 pioInWord@4 pioInLong@4 pioOutByte@8 pioOutWord@8 pioOutLong@8";
constexpr std::string_view kExportsOfDllsOnly =
    "pciOpenEx@0 pciSetPassThroughBase@4 setConfig@4 setConfig@8 setConfigRes@4 setConfigRes@8";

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

  Names exports(const Path& file) const {
    return is_dll() ? listed("objdump -p", file, R"(sed -n '/Name Pointer. Table$/,/^$/p' | grep '^\s')")
                    : listed("nm -D --defined-only", file, "cat");
  }
};

TEST_P(PortLibraries, ExportTheApiAndNothingElse) {
  for (const Api api : {Api::kGlide2, Api::kGlide3}) {
    Names expected;
    for (const Signature* each : family(api).signatures) {
      const Where where = each != nullptr ? where_is(api, function_of(*each)) : Where::kInternal;
      if (where == Where::kInternal || where == Where::kGlide211 || is_extension(where)) continue;
      if (is_dll()) expected.insert(fmt::format("_{}@{}", each->name, 4 * each->parameters.size()));
      if (GetParam() != Port::kWin32) expected.emplace(each->name);
    }
    const std::string side = fmt::format("{} {} {}", kHardwareExports, is_dll() ? kExportsOfDllsOnly : "",
                                         api == Api::kGlide2 ? "grQueryResolutions@8" : "");
    for (const std::string_view name : split(side, " ")) {
      if (is_dll()) expected.insert(fmt::format("_{}", name));
      if (GetParam() != Port::kWin32) expected.emplace(name.substr(0, name.find('@')));
    }
    EXPECT_EQ(exports(library(api)), expected) << family(api).name;
  }
}

TEST_P(PortLibraries, ThoseOfRedlineExportTheirRoutinesUndecorated) {
  const auto own = [&](const std::string& name) {
    return exports(is_dll() ? built(name_of(GetParam())) / (name + ".dll")
                            : built("lib/glidetrace/i386") / ("lib" + name + ".so"));
  };
  Names lower{"glidetrace_note_failure", "glidetrace_speak_for"}, upper;
  for (const Symbol& each : redline::spellings(value_type(redline::Type::kRoutine))) {
    if (!each.name.starts_with("VL_SetSpecular")) (each.name.starts_with("VL_") ? upper : lower).insert(each.name);
  }
  EXPECT_EQ(lower.size(), 60 + 2);
  EXPECT_EQ(upper.size(), 133);
  EXPECT_EQ(own("verite"), lower);
  EXPECT_EQ(own("redline"), upper);
}

// By the differences that nGlide's and qemu-3dfx's libraries agree on.
TEST_P(PortLibraries, ThatOfGlide211HasItsOwnCallsAndLacksTheLaterOnes) {
  const Path later = library(Api::kGlide2);
  Names expected = exports(later);
  const auto for_each_name = [](std::string_view names, const auto& use) {
    for (const std::string_view name : split(names, " ")) {
      if (is_dll()) use(fmt::format("_{}", name));
      if (GetParam() != Port::kWin32) use(std::string(name.substr(0, name.find('@'))));
    }
  };
  for_each_name(
      "grSplash@20 grSstWinOpen@28 grSstWinClose@0 grSstControl@4 grLfbLock@24 grLfbUnlock@8 grLfbReadRegion@28 "
      "grLfbWriteRegion@32 grCheckForRoom@4 guEncodeRLE16@16 ConvertAndDownloadRle@64 grQueryResolutions@8",
      [&](const std::string& name) { EXPECT_EQ(expected.erase(name), 1) << name; });
  for_each_name(
      "grSplash@0 grSstOpen@24 grSstPassthruMode@4 grLfbBegin@0 grLfbEnd@0 grLfbGetReadPtr@4 grLfbGetWritePtr@4 "
      "grLfbBypassMode@4 grLfbWriteMode@4 grLfbOrigin@4",
      [&](const std::string& name) { expected.insert(name); });
  EXPECT_EQ(exports(later.parent_path() / (is_dll() ? "glide.dll" : "libglide.so.1")), expected);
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
  EXPECT_THAT(exports(library(Api::kGlide2)),
              IsSupersetOf({"_grDrawTriangle@12", "_grLfbWriteRegion@32", "_grSstWinClose@0", "_grTexDownloadTable@12",
                            "_ConvertAndDownloadRle@64"}));
  EXPECT_THAT(exports(library(Api::kGlide3)), IsSupersetOf({"_grDrawTriangle@12", "_grLfbWriteRegion@36",
                                                            "_grSstWinClose@4", "_grTexDownloadTable@8"}));
}

TEST_P(Dlls, AreStripped) {
  for (const Api api : {Api::kGlide2, Api::kGlide3})
    EXPECT_THAT(run("objdump -t " + shell_word(library(api))).out, HasSubstr("no symbols"));
}

TEST_P(Dlls, HaveWhatALinkedProgramImports) {
  const Names imported = listed("objdump -p", install("examples/temple"),
                                R"(sed -n '/DLL Name: glide3x.dll/,/^$/p' | grep -oE '\b_?g[ru][A-Z]\S*')");
  EXPECT_GT(imported.size(), 10U);
  EXPECT_THAT(imported, IsSubsetOf(exports(library(Api::kGlide3))));
}

TEST_P(Dlls, ShowAWrappersOwnExportsOnlyIfTheDriverHasThem) {
  const bool is_32 = GetParam() == Port::kWin32;
  write_text(at("wrapper.def"), fmt::format("EXPORTS\n_grGlideInit@0=grGlideInit{}\n_setConfig@4=setConfig{}\n"
                                            "_pioInWord@4=pioInWord{}\n",
                                            is_32 ? "@0" : "", is_32 ? "@4" : "", is_32 ? "@4" : ""));
  ok(
      fmt::format("cd \"$SOURCE/tests/loading/programs\" && {0} windows_host.c -o {1}/host.exe && "
                  "{0} -shared windows_wrapper.c {1}/wrapper.def -o {1}/wrapper.dll",
                  is_32 ? "i686-w64-mingw32-gcc-posix" : "x86_64-w64-mingw32-gcc-posix", shell_word(folder())));
  EXPECT_EQ(glidetrace("trace -- host.exe").out, "port ffff, bus 0");
  const Result forwarded = glidetrace("trace --driver wrapper.dll -- host.exe");
  EXPECT_EQ(forwarded.out, "config 9, port 3da, bus 0") << forwarded.status << forwarded.err;
}

INSTANTIATE_TEST_SUITE_P(Ports, Dlls, testing::Values(Port::kWin32, Port::kWin64), port_test_name);

using Linux32 = PortLibraries;

TEST_P(Linux32, ATitleWithAnRpathIsRecordedAndFindsItsDriversOwnExports) {
  ok("cc=\"gcc -m32 -DEXTRAS\" programs=\"$SOURCE/tests/loading/programs\" && mkdir lib && "
     "$cc -shared -fPIC \"$programs/wrapper.c\" -o lib/libglide2x.so.0 -Wl,-soname,libglide2x.so.0 && "
     "$cc \"$programs/game.c\" -o game lib/libglide2x.so.0 -Wl,--disable-new-dtags,-rpath,'$ORIGIN/lib'");
  const Result result = ok(fmt::format("glidetrace trace --driver lib/libglide2x.so.0 -- env -i {} ./game extras",
                                       is_emulated() ? "qemu-i386 -cpu max" : ""));
  EXPECT_EQ(result.out, "wrapper: config 9\nwrapper: swap\nwrapper: swap\n");
  EXPECT_THAT(result.err, testing::AllOf(HasSubstr("2 frames, 8 calls"), testing::Not(HasSubstr("ld.so"))));
}

INSTANTIATE_TEST_SUITE_P(Ports, Linux32, testing::Values(Port::kLinux32), port_test_name);

}  // namespace
}  // namespace glidetrace::test
