// The parts of Glide that reach into the title: its .3df files, its memory and its error callback.
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "format/glide/symbols.h"
#include "interceptor/glide/argument_capture.h"
#include "interceptor/glide/software_device.h"
#include "tests/backend/rig.h"

namespace glidetrace {

// This program is not a Glide library, so it has no exports to hand out.
SharedLibrary::Proc entry_point(Function /*function*/) { return nullptr; }

namespace {

using enum Function;
using testing::ElementsAre;
using testing::HasSubstr;
using namespace std::string_literals;

class DeviceTest : public testing::Test {
 protected:
  ~DeviceTest() override { std::filesystem::remove(path_); }

  // With the arguments that a title passes.
  template <class... Arguments>
  Slot call(Function function, Arguments... arguments) {
    const Slots slots{to_slot(arguments)...};
    Call record;
    capture_.capture(*find_signature(Api::kGlide3, function), slots, record);
    const Slot returned = device_.run(record, slots).returned;
    while (const std::optional<SoftwareDevice::Report> report = device_.take_error()) {
      if (report->callback != nullptr) report->callback(report->message, report->fatal ? 1 : 0);
    }
    return returned;
  }

  // As Example 10.9 does it.
  bool load_file(const std::string& content) {
    std::ofstream(path_, std::ios::binary) << content;
    info_ = {};
    if (call(gu3dfGetInfo, path_.c_str(), &info_) == 0) return false;
    texels_.assign(info_.bytes_required, '?');
    info_.data = reinterpret_cast<std::byte*>(texels_.data());
    return call(gu3dfLoad, path_.c_str(), &info_) != 0;
  }
  const std::vector<std::string>& warnings() { return rig_.gpu().diagnostics().warnings(); }

  Rig rig_;
  ArgumentCapture capture_{rig_.gpu()};
  SoftwareDevice device_{rig_.gpu()};
  const std::string path_ = fmt::format("{}glidetrace-{:x}.3df", testing::TempDir(), std::random_device()());
  Gu3dfInfo info_{};
  std::string texels_;
};

TEST_F(DeviceTest, FileOfEachFormatLoads) {
  const std::vector<std::tuple<std::string, std::string, size_t, size_t>> formats = {
      // Its name in a file and in Glide, and the bytes of a texel and of its table.
      {"rgb332", "RGB_332", 1, 0},
      {"yiq", "YIQ_422", 1, 80},
      {"a8", "ALPHA_8", 1, 0},
      {"i8", "INTENSITY_8", 1, 0},
      {"ai44", "ALPHA_INTENSITY_44", 1, 0},
      {"p8", "P_8", 1, 1024},
      {"argb8332", "ARGB_8332", 2, 0},
      {"ayiq8422", "AYIQ_8422", 2, 80},
      {"rgb565", "RGB_565", 2, 0},
      {"argb1555", "ARGB_1555", 2, 0},
      {"argb4444", "ARGB_4444", 2, 0},
      {"ai88", "ALPHA_INTENSITY_88", 2, 0},
      {"ap88", "AP_88", 2, 1024}};
  for (const auto& [name, symbol, texel_bytes, table_bytes] : formats) {
    SCOPED_TRACE(name);
    // Levels of 1x4, 1x2 and 1x1.
    ASSERT_TRUE(load_file("3df v1.1\n" + name + "\nlod range: 1 4\naspect ratio: 1 4\n" +
                          std::string(table_bytes, 'T') + "abcdefghijklmn"s.substr(0, 7 * texel_bytes)));
    EXPECT_EQ(info_.header.width, 1U);
    EXPECT_EQ(info_.header.height, 4U);
    EXPECT_THAT(info_.header.shape,
                ElementsAre(0, 2, uint32_t(-2), symbol_value(Api::kGlide3, Type::kTexFormat, "GR_TEXFMT_" + symbol)));
    EXPECT_EQ(texels_, texel_bytes == 1 ? "abcdefg" : "badcfehgjilknm");
  }
  EXPECT_THAT(warnings(), testing::IsEmpty());
}

// The texels look like a comment and like line ends, and have to stay as they are.
TEST_F(DeviceTest, HeaderMayHaveCommentsCapitalsAndCrLf) {
  for (const std::string header :
       {"3df v1.1\r\nI8\r\nlod range: 2 2\r\naspect ratio: 1 1\r\n",
        "3DF V1.0\nI8\nLOD RANGE: 2 2\nAspect Ratio: 1 1\n",
        "# by hand\r\n3df v1.1\n#\ni8 # grey\n\nlod range:\t2  2 \n# square\naspect ratio: 1 1\n",
        "\xEF\xBB\xBF"
        "3df v1.1\ni8\nlod range: 2 2\naspect ratio: 1 1\n"}) {
    ASSERT_TRUE(load_file(header + "#\r\n ")) << header;
    EXPECT_EQ(texels_, "#\r\n ") << header;
  }
}

TEST_F(DeviceTest, TablesOfFilesAreBigEndian) {
  const std::string shape = "\nlod range: 1 1\naspect ratio: 1 1\n";
  ASSERT_TRUE(load_file("3df v1.1\np8" + shape + "\x01\x02\x03\x04" + std::string(1021, '\0')));
  EXPECT_EQ(load<uint32_t>(info_.table.data()), 0x01020304U);

  // Sixteen Ys, then red, green and blue for each of four Is and four Qs.
  std::string table(80, '\0');
  table.replace(2, 2, "\x00\x64"s);
  table.replace(32, 6, "\x00\x3C\xFF\xEC\x00\x00"s);
  ASSERT_TRUE(load_file("3df v1.1\nyiq" + shape + table + "\x10"));
  call(grTexDownloadTable, TableType::kNcc0, info_.table.data());
  rig_.show_texture();
  rig_.load(0, {.shape = {.format = TexFormat::kYiq422}}, text_bytes(texels_));
  EXPECT_EQ(rig_.shade(), rgb565(100 + 60, 100 - 20, 100));
}

TEST_F(DeviceTest, FileThatIsCutShortLoadsWithAWarning) {
  ASSERT_TRUE(load_file("3df v1.1\ni8\nlod range: 1 2\naspect ratio: 1 1\nabc"));
  EXPECT_EQ(texels_, "abc\0\0"s);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("is 2 bytes short")));
}

TEST_F(DeviceTest, BadFilesFailWithTheirCause) {
  EXPECT_FALSE(call(gu3dfGetInfo, path_.c_str(), &info_));
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("cannot be opened")));
  for (const auto& [content, cause] : {std::pair("", "incomplete"),
                                       {"GIF89a\n", "not a .3df"},
                                       {"3df v1.1\nargb9999\n", "no texture format"},
                                       {"3df v1.1\ni8\naspect ratio: 1 1\n", "expected 'lod range:'"},
                                       {"3df v1.1\ni8\nlod range: 1 4096\n", "4096 is not a power of two up to 2048"},
                                       {"3df v1.1\ni8\nlod range: 4 2\naspect ratio: 1 1\n", "backwards"}}) {
    EXPECT_FALSE(load_file(content)) << content;
    EXPECT_THAT(warnings(), testing::Contains(HasSubstr(cause)));
  }
}

// Figure 11.2.
TEST_F(DeviceTest, NegativeStrideGoesUpThroughTheImage) {
  const Texels image = {1, 2, 99, 3, 4, 99};
  ASSERT_TRUE(call(grLfbWriteRegion, BufferName::kBack, 0, 0, LfbMode::k565, 2, 2, false, -6, &image[3]));
  EXPECT_EQ(rig_.pixel(0, 0), 3);
  EXPECT_EQ(rig_.pixel(1, 1), 2);
  Texels read(6, 99);
  ASSERT_TRUE(call(grLfbReadRegion, BufferName::kBack, 0, 0, 2, 2, -6, &read[3]));
  EXPECT_EQ(read, image);
}

TEST_F(DeviceTest, FailedGetLeavesTheTitlesMemoryAlone) {
  Words values(4, 99);
  EXPECT_EQ(call(grGet, Selector::kViewport, 8, values.data()), 0U);
  EXPECT_THAT(values, testing::Each(99));
  EXPECT_EQ(call(grGet, Selector::kViewport, 16, 0), 0U);
}

TEST_F(DeviceTest, ResolutionsCanBeSizedBeforeTheyAreFetched) {
  const GrResolution pattern{k640x480, 0, 2, kQueryAny};
  EXPECT_EQ(call(grQueryResolutions, &pattern, 0), 2 * sizeof(GrResolution));
}

TEST_F(DeviceTest, TheErrorCallbackLastsUntilGlideStartsAgain) {
  static int errors = 0;
  const auto errors_of_bad_call = [&] {
    errors = 0;
    call(grSstSelect, 3);
    return errors;
  };
  call(
      grErrorSetCallback, +[](const char* /*message*/, int32_t /*fatal*/) { ++errors; });
  call(grGlideInit);
  EXPECT_EQ(errors_of_bad_call(), 1);
  call(grGlideShutdown);
  call(grGlideInit);
  EXPECT_EQ(errors_of_bad_call(), 0);
}

TEST_F(DeviceTest, LevelAcrossTheTwoMegabyteBoundaryReachesTheErrorCallback) {
  static std::vector<std::pair<std::string, int32_t>> errors;
  errors.clear();
  call(
      grErrorSetCallback, +[](const char* message, int32_t fatal) { errors.emplace_back(message, fatal); });
  const Texels texels(16);
  const GrTexInfo texture{{2, 2, 0, uint32_t(TexFormat::kRgb565)}, bytes_in(texels).data()};
  call(grTexDownloadMipMap, 0, 2 * kMebibyte - 32, LevelMask::kBoth, &texture);
  EXPECT_THAT(errors, testing::IsEmpty());
  call(grTexDownloadMipMap, 0, 2 * kMebibyte - 24, LevelMask::kBoth, &texture);
  EXPECT_THAT(errors, ElementsAre(testing::Pair(HasSubstr("2 MB boundary"), 1)));
}

}  // namespace
}  // namespace glidetrace
