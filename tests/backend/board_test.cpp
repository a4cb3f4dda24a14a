// What depends on the board. The expected values are those of 3dfx's drivers, and of OpenGLide's table of sizes.
#include <gmock/gmock.h>

#include <numeric>

#include "backend/picture.h"
#include "tests/backend/rig.h"

namespace glidetrace {
namespace {

using enum Function;

// What TMU 1 draws with a palette or an NCC table that was given to `tmu`.
uint16_t color_on_second_tmu(std::string_view board, int tmu, TexFormat format) {
  Rig rig({.api = Api::kGlide2, .board = Board::parse(board)});
  GuNccTable white{};
  std::fill_n(white.packed.begin(), 4, 0xFFFFFFFF);
  rig.call(grTexDownloadTable, {tmu, TableType::kNcc0}, bytes_of(white));
  rig.call(grTexDownloadTable, {tmu, TableType::kPalette}, bytes_in(Words(kPaletteSize, 0xFF0000)));
  rig.show_texture();
  rig.load(1, {.shape = {.format = format}}, bytes_of(uint8_t{3}));
  rig.combine(1, CombineFunction::kLocal);
  rig.combine(0, CombineFunction::kScaleOther, CombineFactor::kOne);
  return rig.shade();
}

TEST(Glide2Tables, ReachEveryTmuOfAVoodoo2) {
  for (const int tmu : {0, 1, 2}) {
    EXPECT_EQ(color_on_second_tmu("voodoo2", tmu, TexFormat::kPalette8), kRed565);
    EXPECT_EQ(color_on_second_tmu("voodoo2", tmu, TexFormat::kYiq422), kWhite565);
  }
}

TEST(Glide2Tables, ReachOnlyTheNamedTmuOfAVoodoo1) {
  for (const TexFormat format : {TexFormat::kPalette8, TexFormat::kYiq422}) {
    EXPECT_EQ(color_on_second_tmu("voodoo1,tmus=2", 0, format), kBlack565);
    EXPECT_NE(color_on_second_tmu("voodoo1,tmus=2", 1, format), kBlack565);
  }
}

Words modes_of(std::string_view board, const GrResolution& pattern) {
  return Rig({.board = Board::parse(board)}).ask_words(grQueryResolutions, {}, bytes_of(pattern));
}

TEST(ListedModes, AreThoseOfTheDriversTables) {
  const GrResolution with_depth{kQueryAny, kQueryAny, kQueryAny, 1};
  const Words modes = modes_of("voodoo2", with_depth);
  ASSERT_EQ(4 * modes.size(), 576);
  EXPECT_THAT(Words(modes.begin(), modes.begin() + 4), testing::ElementsAre(3, 0, 2, 1));  // 512x384 at 60 Hz
  EXPECT_EQ(4 * modes_of("voodoo1", with_depth).size(), 288);
  // 1024x768 has room for two buffers, at 60, 75 and 85 Hz.
  EXPECT_THAT(modes_of("voodoo2", {12, kQueryAny, kQueryAny, kQueryAny}),
              testing::ElementsAre(12, 0, 2, 0, 12, 3, 2, 0, 12, 7, 2, 0));
  EXPECT_THAT(modes_of("voodoo2", {k320x200, kQueryAny, kQueryAny, kQueryAny}), testing::IsEmpty());
}

TEST(ListedModes, TakeANumberThatIsOutOfRangeForAny) {
  EXPECT_EQ(modes_of("voodoo2", {16, 9, 1, 2}), modes_of("voodoo2", {kQueryAny, kQueryAny, kQueryAny, kQueryAny}));
}

// The rows on which a clear to a grey between two steps has two colours.
std::vector<int> dithered_rows(const RigOptions& options, std::array<int, 4> clip) {
  Rig rig(options);
  rig.call(grDitherMode, {DitherMode::k4x4});
  rig.call(grClipWindow, {clip[0], clip[1], clip[2], clip[3]});
  rig.clear(0x0C0C0C);
  std::vector<int> rows;
  for (int y = 0; y < rig.buffer().size().height; ++y) {
    if (rig.pixel(8, y) != rig.pixel(9, y)) rows.push_back(y);
  }
  return rows;
}

std::vector<int> row_numbers(std::initializer_list<std::pair<int, int>> ranges) {
  std::vector<int> rows;
  for (const auto& [top, bottom] : ranges) {
    for (int y = top; y < bottom; ++y) rows.push_back(y);
  }
  return rows;
}

TEST(Clears, OfAVoodoo2AreDitheredOutsideWholeRowsOfTiles) {
  EXPECT_EQ(dithered_rows({.resolution = k640x480}, {0, 0, 640, 480}), row_numbers({}));
  EXPECT_EQ(dithered_rows({.resolution = k800x600}, {0, 0, 800, 600}), row_numbers({{576, 600}}));
  EXPECT_EQ(dithered_rows({.resolution = k640x480}, {0, 10, 640, 100}), row_numbers({{10, 32}, {96, 100}}));
  EXPECT_EQ(dithered_rows({.resolution = k640x480}, {0, 34, 640, 60}), row_numbers({{34, 60}}));
  EXPECT_EQ(dithered_rows({.resolution = k640x480}, {0, 0, 639, 64}), row_numbers({{0, 64}}));
}

TEST(Clears, HaveTheirTilesFromTheTopOfTheScreenWhateverTheOrigin) {
  EXPECT_EQ(dithered_rows({.resolution = k800x600, .origin = Origin::kLowerLeft}, {0, 0, 800, 100}),
            row_numbers({{500, 512}, {576, 600}}));
}

TEST(Clears, OfAVoodoo1AreDitheredAllOver) {
  EXPECT_EQ(dithered_rows({.board = Board::parse("voodoo1"), .resolution = k640x480}, {0, 0, 640, 480}).size(), 480);
}

Rgb grey_under_identity_of_256(uint32_t entries_of_board) {
  Rig rig({.board = {.gamma_entries = entries_of_board}});
  Words ramp(256);
  std::iota(ramp.begin(), ramp.end(), 0);
  Call load = make_call(Api::kGlide3, grLoadGammaTable, {ramp.size()});
  load.data.fill(bytes_in(ramp));
  rig.call(load);
  rig.clear(0x808080);
  return to_picture(rig.buffer().as_surface(), rig.gpu().finished().gamma_table()).pixels[0];
}

// In 565 the grey is (132, 130, 132), which a table of 32 looks up between its entries 16 and 17.
TEST(GammaTables, HaveAsManyEntriesAsTheBoardSays) {
  EXPECT_EQ(grey_under_identity_of_256(256), (Rgb{132, 130, 132}));
  EXPECT_EQ(grey_under_identity_of_256(32), (Rgb{16, 16, 16}));
}

struct Packed {
  TexturePacking packing;
  uint32_t size;
};

TEST(TightMipmaps, DoNotOverlapWhereTheDriverSaysThatTheyFit) {
  constexpr TextureShape kLong{0, 8, 3, TexFormat::kRgb565};
  for (const auto& [packing, size] :
       {Packed{TexturePacking::kPadded, 21888}, {TexturePacking::kTight, 21856}, {TexturePacking::kShort, 21848}}) {
    EXPECT_EQ(kLong.memory_required(LevelMask::kBoth, packing), size);
    Rig rig({.board = {.packing = packing}});
    const TextureSource first{.shape = kLong};
    const TextureSource second{.address = size, .shape = kLong};
    const Texels red = plain_levels(kLong, [](int) { return kRed565; });
    rig.show_texture();
    rig.call(grTexMipMapMode, {0, MipmapMode::kNearest, false});
    rig.load(0, second, bytes_in(plain_levels(kLong, [](int) { return kGreen565; })));
    rig.download(0, first, bytes_in(red));
    EXPECT_EQ(rig.sample(0, 0), kGreen565) << size;
    rig.source(0, first);
    rig.download(0, second, bytes_in(plain_levels(kLong, [](int) { return kBlue565; })));
    EXPECT_EQ(rig.shade({}, 1024), kRed565) << size;
  }
}

TEST(Probes, ForWhatTheBoardLacksGetOneLineInAll) {
  Rig rig({.resolution = k640x480});
  for (const uint32_t selector : {0x100, 0x101, 0x102}) EXPECT_EQ(rig.call(grGet, {selector, 4}), 0);
  EXPECT_THAT(rig.gpu().diagnostics().warnings(), testing::ElementsAre(testing::HasSubstr("grGet(0x100)")));
}

}  // namespace
}  // namespace glidetrace
