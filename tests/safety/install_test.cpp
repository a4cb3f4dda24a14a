// The tree that `cmake --install` makes.
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

class Installed : public ShellTest {
 protected:
  Installed() { ok("cmake --install '" BUILD_FOLDER "' --prefix first && mv first 'moved here'"); }
};

TEST_F(Installed, ItRecordsAndReplaysWithItsOwnLibrariesAfterAMove) {
  ok("ln -s \"$PWD/moved here/bin/glidetrace\" linked");
  EXPECT_THAT(ok("./linked trace -o t -- sh -c 'ldd $(command -v temple); temple 2'").out,
              HasSubstr("moved here/lib/glidetrace/libglide3.so.3"));
  EXPECT_THAT(ok("./linked trace -o scrubbed -- env -i $(command -v temple) 2").err, HasSubstr("2 frames"));
  EXPECT_THAT(ok("./linked replay t --benchmark --driver 'moved here/lib/glidetrace/libglide3.so.3'").out,
              HasSubstr("2 frames"));
  expect_refused("DISPLAY=: ./linked inspect t", "cannot open a window");
  EXPECT_EQ(ok("ls 'moved here/lib'").out, "glidetrace\n") << "the loader must find no Glide of ours";
}

TEST_F(Installed, AnIrisProgramIsBuiltWithPkgConfigAndRunsByItself) {
  ok("mv 'moved here' moved && cc $SOURCE/examples/orrery/*.c -o own "
     "$(PKG_CONFIG_PATH=$PWD/moved/share/pkgconfig pkg-config --cflags --libs irisgl) -lm");
  EXPECT_THAT(ok("ldd own").out, testing::ContainsRegex("libgl.so => .*/moved/.*lib/glidetrace/libgl.so"));
  EXPECT_EQ(ok("./own 1").err, "");
  EXPECT_THAT(ok("moved/bin/glidetrace trace -o t -- ./own 2").err, HasSubstr("wrote"));
}

TEST_F(Installed, TheManPageAndTheDesktopFilesAreValid) {
  const Result page = ok("groff -man -ww -Tascii -P-cbou 'moved here/share/man/man1/glidetrace.1'");
  EXPECT_EQ(page.err, "");
  EXPECT_THAT(page.out, testing::AllOf(HasSubstr("--pixel X,Y"), HasSubstr("glidetrace repair game.gtrace"),
                                       HasSubstr("'*/draw'")));
  EXPECT_EQ(ok("desktop-file-validate 'moved here/share/applications/glidetrace.desktop'").out, "");
  ok("update-mime-database 'moved here/share/mime' && grep -q 'x-glidetrace:.*gtrace' 'moved here/share/mime/globs2'");
  ok("cmp 'moved here/share/glidetrace/trace.proto' $SOURCE/format/trace.proto");
}

TEST_F(Installed, BashAndZshCompleteCommandsOptionsAndChoices) {
  write_text(at("try.bash"), R"(source 'moved here/share/bash-completion/completions/glidetrace'
COMP_WORDS=(glidetrace "$@") COMP_CWORD=$#; _glidetrace; echo "${COMPREPLY[*]}")");
  EXPECT_EQ(ok("bash try.bash du").out, "dump dump-images\n");
  EXPECT_EQ(ok("bash try.bash history t --pi").out, "--pixel\n");
  EXPECT_EQ(ok("bash try.bash dump-images --buffer d").out, "depth\n");

  write_text(at("try.zsh"), R"(zmodload zsh/zpty
zpty shell zsh -f
zpty -w shell 'fpath+=("$PWD/moved here/share/zsh/vendor-completions"); autoload compinit; compinit -u -D; glidetrace() { print -r -- "$*" > typed; exit }'
zpty -w shell $'glidetrace dump-i\t--bu\td\t'
while zpty -r shell line; do done; cat typed)");
  EXPECT_EQ(ok("zsh try.zsh").out, "dump-images --buffer depth\n");
}

}  // namespace
}  // namespace glidetrace
