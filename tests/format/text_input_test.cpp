// What users type: sets of calls, and glidetrace.ini.
#include "format/base/error.h"
#include "format/base/host.h"
#include "format/call_set.h"
#include "format/glide/functions.h"
#include "interceptor/settings.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The ways in which Notepad saves a text.
std::vector<std::string> encodings(const std::u16string& text) {
  const std::string utf8 = to_utf8(Path(text));
  const std::string little(as_text(std::as_bytes(std::span(text))));
  std::string big = little;
  for (size_t i = 0; i < big.size(); i += 2) std::swap(big[i], big[i + 1]);
  return {utf8, "\xEF\xBB\xBF" + utf8, "\xFF\xFE" + little, "\xFE\xFF" + big, little};
}

// Among 20 calls, of which those that end in 3 draw and those that end in 9 end a frame.
std::vector<uint64_t> members(const std::string& text) {
  const CallSet set = CallSet::parse(text);
  std::vector<uint64_t> numbers;
  for (uint64_t number = 0; number < 20; ++number) {
    Call call = make_call(Api::kGlide3, number % 10 == 3 ? Function::grDrawTriangle : Function::grFinish);
    call.ends_frame = number % 10 == 9;
    if (set.contains(number, call)) numbers.push_back(number);
  }
  return numbers;
}

TEST(CallSets, FollowApitracesSyntax) {
  EXPECT_THAT(members("5"), ElementsAre(5));
  EXPECT_THAT(members("10-12"), ElementsAre(10, 11, 12));
  EXPECT_THAT(members("18-"), ElementsAre(18, 19));
  EXPECT_THAT(members("1-15/7"), ElementsAre(1, 8, 15));
  EXPECT_THAT(members("*/draw"), ElementsAre(3, 13));
  EXPECT_THAT(members("10-/FRAME"), ElementsAre(19));
  EXPECT_THAT(members("7, 1 2,frame"), ElementsAre(1, 2, 7, 9, 19));
  EXPECT_EQ(members("*").size(), 20);
}

TEST(CallSets, MayHaveSpacesAroundTheirSigns) {
  EXPECT_THAT(members("10 - 12"), ElementsAre(10, 11, 12));
  EXPECT_THAT(members(" 0 - 8 / 4 , 19 "), ElementsAre(0, 4, 8, 19));
}

TEST(CallSets, HoldARunIfTheyHoldAnyOfItsCalls) {
  Call run = make_call(Api::kGlide3, Function::grGet);
  run.repeat = 5;
  EXPECT_TRUE(CallSet::parse("0-100/10").contains(16, run));
  EXPECT_FALSE(CallSet::parse("0-100/10").contains(15, run));
}

TEST(CallSets, RefuseWhatIsNoSet) {
  for (const char* text : {"", ",", "x", "-5", "5-3", "1-9/0", "1-9/", "1/2/3", "1.5", "99999999999999999999", "@"})
    EXPECT_THROW(CallSet::parse(text), Error) << text;
}

TEST(TextFiles, HaveOneKindOfLineEndAndOneOfBlank) {
  for (const std::string& content : encodings(u"a\r\nb\rc\nd\te\u00A0f\uFEFFü\x1A"))
    EXPECT_EQ(trimmed(decode_text_file(content)), "a\nb\nc\nd e f ü");
}

using SetFiles = ShellTest;

TEST_F(SetFiles, AreReadHoweverTheyWereSaved) {
  for (const std::string& content : encodings(u"1\r\n# für später\r\n\r\n 4-5,\t7\u00A08 # too\r\n*/draw\x1A")) {
    write_text(at("set.txt"), content);
    EXPECT_THAT(members("0,@" + to_utf8(at("set.txt"))), ElementsAre(0, 1, 3, 4, 5, 7, 8, 13));
  }
}

Settings from_ini(std::string_view content) {
  Settings settings;
  settings.apply_ini(content, "/game");
  return settings;
}

TEST(Ini, IsReadAsNotepadSavesIt) {
  for (const std::string& content : encodings(u"[GlideTrace]\r\n; a note\r\nFILE = \"Träce ; 1.gtrace\"\r\n\r\n"
                                              u"GLIDETRACE_Driver=real/glide.so ; the wrapper\r\n\tframes = 3 - 5\r\n"
                                              u"Log=“/logs/a b.txt”\r\nWindow=No\r\nboard = Voodoo1, tmus=2")) {
    const Settings settings = from_ini(content);
    EXPECT_THAT(settings.complaints, ElementsAre());
    EXPECT_EQ(settings.file, "/game/Träce ; 1.gtrace");
    EXPECT_EQ(settings.driver, "/game/real/glide.so");
    EXPECT_EQ(settings.log, "/logs/a b.txt");
    EXPECT_EQ(std::pair(settings.frames.first, settings.frames.last), (std::pair<uint64_t, uint64_t>(3, 5)));
    EXPECT_FALSE(settings.window);
    EXPECT_EQ(settings.board, "voodoo1,tmus=2,tmu-mb=2,fb-mb=2");
  }
}

TEST(Ini, ATildeIsTheHomeFolder) {
  EXPECT_EQ(from_ini("file = ~/traces/a.gtrace").file, home_folder().value() / "traces/a.gtrace");
  EXPECT_EQ(from_ini("file = ~a.gtrace").file, "/game/~a.gtrace");
}

TEST(Ini, NoBreakSpacesAndCommentsAreNoPartOfAValue) {
  EXPECT_EQ(from_ini("file\u00A0=\u00A0 a.gtrace\u00A0").file, "/game/a.gtrace");
  EXPECT_EQ(from_ini("file = run #2.gtrace  # the second").file, "/game/run #2.gtrace");
}

TEST(Ini, NamesAScriptAndAFrameLimit) {
  const Settings settings = from_ini("Events = keys.txt\nframe_limit = 20\n");
  EXPECT_EQ(settings.events, "/game/keys.txt");
  EXPECT_EQ(settings.frame_limit, 20);
}

TEST(Ini, AWrongLineIsNamedAndTheOthersCount) {
  const Settings settings = from_ini("fiel = a\nframes = soon\nwindow\nthreads = 3\n");
  EXPECT_THAT(settings.complaints, ElementsAre(HasSubstr("no setting 'fiel'"), HasSubstr("'soon' is not a number"),
                                               HasSubstr("name = value")));
  EXPECT_EQ(settings.frames.last, kEndless);
  EXPECT_EQ(settings.raster.threads, 3);
}

}  // namespace
}  // namespace glidetrace
