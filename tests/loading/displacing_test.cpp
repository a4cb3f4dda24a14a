// However a title finds its Glide, it gets ours, and no other program is the worse for that.
#include "tests/loading/loading_test.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kTwoSwaps = "wrapper: swap\nwrapper: swap\n";

class Displacing : public LoadingTest {
 protected:
  // With the software Voodoo, and then with the very library that was displaced.
  void expect_displaced(std::string_view command, const std::string& library, Api api) const {
    SCOPED_TRACE(command);
    EXPECT_EQ(trace(command).out, "");
    expect_the_game("t.gtrace", api);
    const Result forwarded = trace(command, "--driver " + library);
    EXPECT_EQ(forwarded.out, kTwoSwaps) << forwarded.err;
    expect_the_game("t.gtrace", api);
  }

  void copy_installation(const std::string& folder) const {
    ok(fmt::format(R"sh(mkdir -p '{0}/bin' '{0}/lib' && cp "$(command -v glidetrace)" '{0}/bin' &&
                        cp -a "$LIBRARIES" '{0}/lib')sh",
                   folder));
  }
};

TEST_F(Displacing, AScriptMaySetOrPrependTheLibraryPathOrPreloadItsGlide) {
  make_wrapper("lib/libglide3.so.3");
  compile("game.c", "game", "lib/libglide3.so.3");
  for (const char* setting :
       {"LD_LIBRARY_PATH=lib", "LD_LIBRARY_PATH=lib:$LD_LIBRARY_PATH", "LD_PRELOAD=lib/libglide3.so.3"}) {
    write_script(fmt::format("{} exec ./game", setting));
    SCOPED_TRACE(setting);
    expect_displaced("./start", "lib/libglide3.so.3", Api::kGlide3);
  }
}

TEST_F(Displacing, ATitleMayHaveAnRpathOrARunpath) {
  for (const char* tags : {"-Wl,--disable-new-dtags", "-Wl,--enable-new-dtags"}) {
    make_game("libglide3.so.3", tags);
    expect_displaced("./game", "lib/libglide3.so.3", Api::kGlide3);
  }
}

TEST_F(Displacing, ATitleMayAskForOpenGlidesSoname) {
  make_game("libglide2x.so.0");
  expect_displaced("./game", "lib/libglide2x.so.0", Api::kGlide2);
}

TEST_F(Displacing, ATitleMayOpenGlideByAPathAndWithAnyFlags) {
  make_wrapper("lib/libglide2x.so");
  for (const char* flags :
       {"RTLD_NOW", "RTLD_LAZY|RTLD_GLOBAL", kIsSanitized ? "RTLD_LAZY" : "RTLD_NOW|RTLD_DEEPBIND"}) {
    compile("game.c", "game", fmt::format("'-DOPENS={}'", flags));
    for (const char* path : {"$PWD/lib", "lib"})
      expect_displaced(fmt::format("env GLIDE={}/libglide2x.so ./game", path), "lib/libglide2x.so", Api::kGlide2);
  }
}

TEST_F(Displacing, TheDriverIsNotFoundByItsSonameOnceItIsLoaded) {
  make_wrapper("lib/libglide2x.so.0");
  compile("game.c", "game", "-DOPENS=RTLD_NOW -Wl,--no-as-needed \"$LIBRARIES/libglide.so.2\"");
  expect_displaced("env GLIDE=libglide2x.so.0 ./game", "lib/libglide2x.so.0", Api::kGlide2);
}

TEST_F(Displacing, AGlideOfAnUnusualNameIsDisplacedIfItIsTheDriver) {
  make_wrapper("lib/libvoodoo.so", "-DGLIDE3");
  compile("game.c", "game", "lib/libvoodoo.so -Wl,-rpath,'$ORIGIN/lib'");
  EXPECT_THAT(trace("./game").err, HasSubstr("give that file to --driver"));
  EXPECT_EQ(trace("./game", "--driver lib/libvoodoo.so").out, kTwoSwaps);
  expect_the_game("t.gtrace", Api::kGlide3);
}

TEST_F(Displacing, OurOwnPathMayBeOneThatTheLoaderCannotTake) {
  make_game();
  for (const std::string& place : {std::string("a:b c;$d"), std::string(240, 'n')}) {
    copy_installation(place);
    const Result result = ok(fmt::format("'{}/bin/glidetrace' trace -o t.gtrace -- env -i ./game", place));
    EXPECT_THAT(result.err, Not(HasSubstr("ld.so")));
    expect_the_game();
  }
}

TEST_F(Displacing, ATitleMayShipOldVersionsOfTheLibrariesThatWeUse) {
  if (kIsSanitized) GTEST_SKIP() << "the sanitisers need the system's";
  make_game();
  for (const char* name : {"libstdc++.so.6", "libgcc_s.so.1", "libzstd.so.1", "libfmt.so.9", "libxxhash.so.0"})
    make_wrapper(fmt::format("old/{}", name));
  // A wrong setting is an exception inside our library.
  EXPECT_THAT(trace("env LD_LIBRARY_PATH=old GLIDETRACE_THREADS=many ./game").err, HasSubstr("'many' is not a number"));
  expect_the_game();
}

TEST_F(Displacing, WhatGoesIntoAProgramNeedsOnlyTheCLibrary) {
  if (kIsSanitized) GTEST_SKIP() << "the sanitisers need more";
  const auto needed = [&](std::string_view files) {
    return ok(fmt::format("cd \"$LIBRARIES\" && objdump -p {} | awk '/NEEDED/ && !/ld-linux/ {{ print $2 }}' | sort -u",
                          files))
        .out;
  };
  EXPECT_EQ(needed("libglide.so.2 libglide3.so.3"), "libc.so.6\nlibm.so.6\n");
  EXPECT_EQ(needed("hooks/*/audit.so hooks/*/preload.so"), "libc.so.6\n");
}

TEST_F(Displacing, AProgramWhoseLibrariesHaveMuchStaticTlsStartsAndIsRecorded) {
  compile("thread_locals.c", "lib/libmuch.so", "-shared -fPIC -ftls-model=initial-exec");
  make_game("libglide3.so.3", "-Wl,--no-as-needed -Llib -lmuch");
  EXPECT_EQ(trace("./game say").out, "here\n");
  expect_the_game();
}

TEST_F(Displacing, ASignalHandlerFindsThreadLocalStorageAllocated) {
  compile("thread_locals.c", "libmuch.so", "-shared -fPIC");
  compile("storage.c", "storage", "-Wl,--no-as-needed ./libmuch.so -lstdc++");
  EXPECT_EQ(trace("./storage").out, "0 missing, libstdc++'s is static\n");
}

TEST_F(Displacing, SanitisedProgramsRunAsTheyDoWithoutUs) {
  if (kIsSanitized) GTEST_SKIP() << "sanitisers do not mix";
  for (const char* sanitizer : {"address", "leak"}) {
    compile("launcher.c", "launcher", fmt::format("-fsanitize={}", sanitizer));
    const std::string command = "env -u ASAN_OPTIONS ./launcher execv 'echo ran'";
    if (run(command).out != "ran\n") GTEST_SKIP() << sanitizer << " does not work on this system";
    EXPECT_EQ(trace(command).out, "ran\n");
  }
}

TEST_F(Displacing, ALoaderOfEitherWidthFindsHooksEvenWithoutThe32BitLibraries) {
  if (ok("uname -m").out != "x86_64\n") GTEST_SKIP() << "only a PC has two widths";
  copy_installation("copy");
  ok("rm -rf copy/lib/glidetrace/i386");
  write_script(R"(for PLATFORM in x86_64 haswell i686; do
    eval "objdump -f $LD_AUDIT $LD_PRELOAD" | grep -o 'elf[0-9]*-' | tr -d '\n'; done)");
  EXPECT_EQ(ok("copy/bin/glidetrace trace -- ./start").out, "elf64-elf64-elf64-elf64-elf32-elf32-");
}

TEST_F(Displacing, AProgramThatCannotReachTheHooksIsNotGivenThem) {
  copy_installation("copy");
  const Result result = ok("copy/bin/glidetrace trace -- sh -c 'mv copy gone; env | grep -c ^LD_PRELOAD=$'");
  EXPECT_EQ(result.out, "1\n");
  EXPECT_THAT(result.err, Not(HasSubstr("ld.so")));
}

}  // namespace
}  // namespace glidetrace
