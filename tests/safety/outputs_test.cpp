// Repair, and that what is written appears whole or not at all.
#include <fmt/core.h>

#include <csignal>

#include "tests/end_to_end/support/recording.h"
#include "tests/end_to_end/support/scripted_trace.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::HasSubstr;

using Repair = ShellTest;

TEST_F(Repair, KeepsEveryFrameBeforeACutOrDamageAndSaysWhereThatIs) {
  write_random_trace(at("whole"), 5, 60);
  const Recording whole(at("whole"));
  ok("half=$(($(stat -c %s whole) / 2)); head -c $half whole > cut; cp whole damaged; "
     "printf XXXXXXXX | dd of=damaged bs=1 seek=$half conv=notrunc");
  for (const std::string name : {"cut", "damaged"}) {
    const std::string before = read_text(at(name));
    EXPECT_THAT(ok("glidetrace repair " + name).err, testing::ContainsRegex(name + " is .* byte [0-9]+"));
    const Recording copy(at(name + ".repaired.gtrace"));
    EXPECT_EQ(copy.ending.kind, Ending::Kind::kComplete);
    EXPECT_GE(copy.frames.size(), 20);
    EXPECT_EQ(copy.calls.size(), Recording(at(name)).calls.size());
    EXPECT_TRUE(copy.is_part_of(whole));
    EXPECT_EQ(read_text(at(name)), before);
    ok("zstd -t " + name + ".repaired.gtrace");
  }
  expect_refused("glidetrace repair cut", "--force");
  expect_refused("glidetrace repair cut -o cut --force", "is being read");
}

TEST_F(Repair, ClosesATraceThatWasLeftOpenWithAllItsCalls) {
  ok("zstd -dc $SOURCE/tests/format/kept/glide3-unclosed.gtrace.zst > t");
  EXPECT_THAT(ok("glidetrace repair t -o r --json").out, HasSubstr("\"was\": \"unfinished\""));
  EXPECT_EQ(ok("glidetrace dump r").out, ok("glidetrace dump t").out);
  EXPECT_THAT(ok("glidetrace info r --json").out, HasSubstr("\"status\": \"interrupted\""));
}

class Outputs : public ShellTest {
 protected:
  Outputs() { ok("glidetrace trace -o t -- temple 4 && mkdir out"); }

  std::string left_behind() const { return ok("find out -type f").out; }
};

TEST_F(Outputs, AFullDiskLeavesNothing) {
  for (const char* command : {"dump-images t -o out/f", "view t -o out/v.png", "repair t -o out/r",
                              "trim t --frames 1 -o out/r", "export t --gltf out/g", "export t --c out/c"}) {
    expect_refused(fmt::format("ulimit -f 8; glidetrace {}", command), "File too large");
    EXPECT_EQ(left_behind(), "") << command;
  }
}

TEST_F(Outputs, CtrlCLeavesNothing) {
  // The driver stays in its first draw, so that the command is sure to be under way.
  ok("glidetrace trace -o tiles.gtrace -- tiles");
  Job job = start(
      "env PLANTED=hang LD_LIBRARY_PATH=$LIBRARIES glidetrace minimize tiles.gtrace --driver "
      "$TITLES/libplanted_driver.so -o out/m");
  ASSERT_TRUE(eventually([&] { return !left_behind().empty(); })) << job.err();
  EXPECT_FALSE(exists("out/m"));
  job.send(SIGINT);
  EXPECT_EQ(job.wait().signal, SIGINT);
  EXPECT_EQ(left_behind(), "");
}

TEST_F(Outputs, NeverReplaceAnInput) {
  const std::string driver = real_driver();
  ok("glidetrace dump-images t -o a/ && echo 0 > s000000.png && cp $(command -v temple) game");
  const std::string sums = "cksum t a/* s000000.png game real/*";
  const std::string before = ok(sums).out;
  expect_refused("glidetrace dump-images t -o s --frames @s000000.png", "is an input");
  expect_refused("glidetrace diff-images a t -o a/000001.png", "the report is HTML");
  expect_refused("glidetrace trace -o game --force -- ./game", "is an input");
  expect_refused("glidetrace minimize t --force -o real/libglide3.so.3 " + driver, "is an input");
  expect_refused("glidetrace export t --gltf ./t", "is a trace");
  EXPECT_EQ(ok(sums).out, before);
}

TEST_F(Outputs, NamesMayHaveSpacesAndAnyLetters) {
  ok("mkdir 'é 游' && cd 'é 游' && cp $LIBRARIES/libglide3.so.3 'Ж d.so' && "
     "glidetrace trace -o 'ä b.gtrace' --driver './Ж d.so' -- temple 2 && glidetrace repair 'ä b.gtrace' && "
     "glidetrace dump-images 'ä b.repaired.gtrace' -o 'ö c/' --driver './Ж d.so' && glidetrace diff-images 'ö c' 'ä "
     "b.gtrace'");
}

}  // namespace
}  // namespace glidetrace
